import { vi } from 'vitest';

/** Moves the app's clock on, until the test ends. PostgreSQL's stays. */
export function passSeconds(seconds: number): void {
  vi.setSystemTime(Date.now() + seconds * 1000);
}
