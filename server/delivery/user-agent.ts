import Bowser from 'bowser';
import type { SessionSummary } from '@/lib/auth/session';

type Device = Pick<SessionSummary, 'device' | 'deviceType'>;

const TYPES: Partial<Record<string, Device['deviceType']>> = { mobile: 'phone', tablet: 'tablet' };

const MAX_NAME_LENGTH = 40;

/** A name for people, such as "Chrome on macOS". The client chose the text, so it proves nothing. */
export function describeDevice(userAgent: string | null): Device {
  if (!userAgent?.trim()) return { device: 'Unknown device', deviceType: 'program' };

  const { browser, os, platform } = Bowser.parse(userAgent);
  if (browser.name && os.name) {
    const device = `${browser.name.slice(0, MAX_NAME_LENGTH)} on ${os.name}`;
    return { device, deviceType: TYPES[platform.type ?? ''] ?? 'computer' };
  }
  // Programs start with their name, as in `curl/8.5.0`.
  const [name = 'Unknown device'] = /^(?!Mozilla)\w[\w .-]*/.exec(userAgent) ?? [];
  return { device: name.slice(0, MAX_NAME_LENGTH).trim(), deviceType: 'program' };
}
