import { authConfig } from '@/auth.config';
import { settings } from '../settings';

/** Mail always has a way out, since production does not start without one. */
export function canText(): boolean {
  const { mode, sms } = settings();
  return mode === 'local' || sms !== undefined || authConfig.hooks.deliver !== undefined;
}
