import type { ReactNode } from 'react';

const MINUTES = { year: 525_600, month: 43_800, day: 1440, hour: 60, minute: 1 };

const format = new Intl.RelativeTimeFormat('en');

/** Relative, because the server does not know the reader's time zone. */
export function TimeAgo({ date }: { date: Date }): ReactNode {
  const minutes = (Date.now() - date.getTime()) / 60_000;
  const units = Object.keys(MINUTES) as (keyof typeof MINUTES)[];
  const unit = units.find((name) => minutes >= MINUTES[name]);
  return (
    <time dateTime={date.toISOString()} title={date.toUTCString()}>
      {unit ? format.format(-Math.floor(minutes / MINUTES[unit]), unit) : 'just now'}
    </time>
  );
}
