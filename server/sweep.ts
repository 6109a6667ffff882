import { sweepDevices } from './accounts/devices';
import { sweepLinks } from './accounts/links';
import { sweepApiKeys } from './api-keys/keys';
import { credentials } from './credentials';
import { sweepMessages } from './delivery/queue';
import { resealTotpKeys } from './factors/totp';
import { resealIssuerSecrets } from './federation/secrets';
import { sweepRuns } from './flows/runs';
import { sweepIdempotencyKeys } from './idempotency/once';
import { logError } from './log';
import { sweepAuthorizations } from './oauth/authorize';
import { tendSigningKeys } from './oauth/keys';
import { sweepImpersonations } from './platform/impersonation';
import { sweepBudgets } from './rate-limits/attempts';
import { sweepInvitations } from './tenants/invitations';

const HOUR_MS = 60 * 60 * 1000;

/** Some rows are there to refuse a token, which an instance with a slow clock may still take for live. */
const MARGIN_MS = HOUR_MS;

/** Deletes what has expired. Every read checks expiry itself, so a late sweep lets nobody in. */
export async function sweep(): Promise<void> {
  const expiredBy = new Date(Date.now() - MARGIN_MS);
  const jobs = [
    () => credentials().sweep(MARGIN_MS),
    sweepRuns,
    sweepApiKeys,
    sweepLinks,
    sweepDevices,
    sweepMessages,
    sweepBudgets,
    sweepInvitations,
    sweepImpersonations,
    sweepAuthorizations,
    sweepIdempotencyKeys,
    tendSigningKeys,
    resealTotpKeys,
    resealIssuerSecrets,
  ];
  for (const job of jobs) {
    await job(expiredBy).catch((error: unknown) => logError('A sweep failed', error));
  }
}

/** Sweeps now and each hour, until the function that it gives is called. Every instance may. */
export function keepSweeping(): () => void {
  void sweep();
  const timer = setInterval(sweep, HOUR_MS).unref();
  return () => clearInterval(timer);
}
