import type { ReactNode } from 'react';
import type { Assumed } from '@/lib/console/impact';
import { formatMoment } from '@/lib/time';
import { TextField } from '../ui/field';

export function assumptionSentence({ at, address }: Assumed): string {
  return `Assumes a request on ${formatMoment(at)}, from ${address ?? 'an unknown address'}, in your browser.`;
}

export function CircumstanceFields({ at, address }: { at?: string; address?: string }): ReactNode {
  return (
    <>
      <TextField label="Time (UTC)" name="at" type="datetime-local" defaultValue={at} />
      <TextField label="IP address" name="address" autoComplete="off" defaultValue={address} />
    </>
  );
}
