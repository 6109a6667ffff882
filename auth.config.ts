import type { AuthConfig } from '@/lib/auth/config';

const MINUTE = 60;
const DAY = 24 * 60 * MINUTE;

/** Sign-in policy. Durations are in seconds. */
export const authConfig: AuthConfig = {
  session: { lifetime: 30 * DAY, idle: 7 * DAY },
  tokens: {
    accessLifetime: 15 * MINUTE,
    refreshLifetime: 7 * DAY,
    rotation: 'sliding',
    refreshGrace: 30,
    reuseEnds: 'session',
  },
  flows: { lifetime: 30 * MINUTE },
  attempts: {
    perAccount: { limit: 10, window: 15 * MINUTE },
    perAddress: { limit: 300, window: MINUTE },
    refreshes: { limit: 60, window: 15 * MINUTE },
  },
};
