import type { Place } from '@/lib/auth/travel';

const DEGREES = /^-?\d{1,3}(\.\d{1,20})?$/;

/** From `latitude,longitude`. Undefined for anything else, such as a header that was sent twice. */
export function parsePlace(text: string | null): Place | undefined {
  const parts = text?.split(',') ?? [];
  if (parts.length !== 2 || !parts.every((part) => DEGREES.test(part))) return undefined;
  const [latitude, longitude] = [Number(parts[0]), Number(parts[1])];
  return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180
    ? { latitude, longitude }
    : undefined;
}
