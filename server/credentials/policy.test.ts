import { expect, it } from 'vitest';
import { credentialsOn, STORES } from '@/test/credentials/stores';
import { STATELESS } from '@/test/credentials/suite';

it.each(STATELESS)('refuses a session limit on the %s store, which cannot count', (name) => {
  const session = { limit: { max: 3, whenReached: 'reject' } };
  expect(() => credentialsOn(STORES[name](), { session })).toThrow(
    `session.limit needs a store that can count sessions, and the ${name} store cannot.`,
  );
});

it.each([
  [{ session: { idle: 0 } }, 'session.idle must be'],
  [{ session: { lifetime: Number.POSITIVE_INFINITY } }, 'session.lifetime must be'],
  [{ session: { limit: { max: 0, whenReached: 'reject' } } }, 'session.limit.max must be'],
  [{ session: { limit: { max: 1, whenReached: 'evict' } } }, 'one of reject, evict-oldest'],
  [{ tokens: { accessLifetime: Number.NaN } }, 'tokens.accessLifetime must be'],
  [{ tokens: { refreshGrace: 30_000 } }, 'tokens.refreshGrace must be a whole number of seconds'],
  [{ tokens: { rotation: 'never' } }, 'one of none, always, sliding'],
  [{ tokens: { rotation: 'none', reuseEnds: 'user' } }, '"none" detects no reuse'],
  [{ tokens: { rotation: 'none', onReuse() {} } }, '"none" detects no reuse'],
])('refuses %j, and names the setting', (policy, message) => {
  expect(() => credentialsOn(STORES.memory(), policy)).toThrow(message);
});
