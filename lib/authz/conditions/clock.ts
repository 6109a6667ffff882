import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import type { Truth } from './logic';

const WEEKDAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'] as const;

const clocks = new LRUCache<string, Intl.DateTimeFormat | false>({ max: 500, memoMethod: clockIn });

const timeZone = z
  .string()
  .max(100)
  .refine((name) => clocks.memo(name));
const hour = z.number().min(0).max(24);

export const hours = z
  .strictObject({ from: hour, to: hour, timeZone })
  .refine(({ from, to }) => from !== to);

export const weekdays = z.strictObject({
  days: z.array(z.enum(WEEKDAYS)).min(1).readonly(),
  timeZone,
});

/** From `from` up to, but not at, `to`. 8.5 is 08:30, and 22 to 6 passes midnight. */
export type Hours = z.infer<typeof hours>;

export type Weekdays = z.infer<typeof weekdays>;

export function inHours(instant: unknown, value: unknown): Truth {
  const span = hours.safeParse(value).data;
  const local = span && localTime(instant, span.timeZone);
  if (!span || !local) return undefined;
  const [hasBegun, isOver] = [local.hour >= span.from, local.hour >= span.to];
  return span.from < span.to ? hasBegun && !isOver : hasBegun || !isOver;
}

export function onWeekdays(instant: unknown, value: unknown): Truth {
  const week = weekdays.safeParse(value).data;
  const local = week && localTime(instant, week.timeZone);
  return local && week.days.some((day) => day === local.weekday);
}

function localTime(instant: unknown, zone: string): { weekday: string; hour: number } | undefined {
  const date = typeof instant === 'number' ? new Date(instant) : instant;
  const clock = clocks.memo(zone);
  if (!clock || !(date instanceof Date) || Number.isNaN(date.getTime())) return undefined;
  const parts = Object.fromEntries(
    clock.formatToParts(date).map((part) => [part.type, part.value]),
  );
  return {
    weekday: String(parts.weekday).toLowerCase(),
    hour: Number(parts.hour) + Number(parts.minute) / 60,
  };
}

function clockIn(zone: string): Intl.DateTimeFormat | false {
  const shown = { weekday: 'short', hour: 'numeric', minute: 'numeric', hourCycle: 'h23' } as const;
  try {
    return new Intl.DateTimeFormat('en-US', { ...shown, timeZone: zone });
  } catch {
    return false;
  }
}
