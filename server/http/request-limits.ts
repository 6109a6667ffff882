import { RateLimiterMemory, type RateLimiterRes } from 'rate-limiter-flexible';
import { counted } from '@/lib/text';
import type { Actor } from '../access/actor';
import { confinementOf, type Visitor } from '../caller';
import { Problem } from '../problem';
import { settings } from '../settings';
import type { RequestLimits } from '../settings/parse';
import { singleton } from '../singleton';

// Each instance counts for itself, in memory, so a request pays no round trip for it.

type Kind = keyof RequestLimits;

const WINDOW_SECONDS = 60;

const WHO: Record<Kind, string> = {
  key: 'This API key has',
  user: 'You have',
  tenant: 'This workspace has',
};

const limiters = singleton('request-limiters', () => new Map<number, RateLimiterMemory>());

/** A key has a limit of its own, so that a busy script does not shut its maker out. */
export function countCaller(visitor: Visitor): Promise<void> {
  if (visitor.key) return count('key', visitor.key.id);
  // A tenant's issuer can make sessions at will, and must not use up what its members have elsewhere.
  const within = confinementOf(visitor)?.tenantId ?? '';
  return count('user', `${(visitor.impersonator ?? visitor.user).id} ${within}`);
}

/** Only for those who got in, or a stranger could use it up. */
export function countTenant({ tenant }: Actor): Promise<void> {
  return count('tenant', tenant.id);
}

async function count(kind: Kind, id: string): Promise<void> {
  const points = settings().requestLimits[kind];
  if (points === 0) return;
  const limiter =
    limiters().get(points) ?? new RateLimiterMemory({ points, duration: WINDOW_SECONDS });
  limiters().set(points, limiter);
  try {
    await limiter.consume(`${kind} ${id}`);
  } catch (refusal) {
    // Not `instanceof`: the limiter may have been made by another bundle's copy of the package.
    if (refusal instanceof Error) throw refusal;
    const retryAfter = Math.max(1, Math.ceil((refusal as RateLimiterRes).msBeforeNext / 1000));
    throw new Problem(
      'too_many_requests',
      `${WHO[kind]} reached the limit of ${counted(points, 'request')} a minute. Try again in ${retryAfter} s.`,
      { retryAfter },
    );
  }
}
