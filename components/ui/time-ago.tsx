import type { ReactNode } from 'react';

const MINUTES = { year: 525_600, month: 43_800, day: 1440, hour: 60, minute: 1 };

const format = new Intl.RelativeTimeFormat('en');

/** Past or future. Relative, because the server does not know the reader's time zone. */
export function TimeAgo({ date }: { date: Date }): ReactNode {
  const ahead = (date.getTime() - Date.now()) / 60_000;
  const minutes = Math.abs(ahead);
  const units = Object.keys(MINUTES) as (keyof typeof MINUTES)[];
  const unit = units.find((name) => minutes >= MINUTES[name]);
  return (
    <time dateTime={date.toISOString()} title={date.toUTCString()} suppressHydrationWarning>
      {unit ? format.format(wholeUnits(ahead / MINUTES[unit]), unit) : 'just now'}
    </time>
  );
}

/** Something made to last 7 days should not say 6 a moment later. */
function wholeUnits(units: number): number {
  return units > 0 ? Math.round(units) : Math.ceil(units);
}
