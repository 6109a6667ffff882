import { createCredentials } from '@/server/credentials/orchestrator';
import { encryptedCodec, signedCodec } from '@/server/credentials/stores/codecs';
import { memoryStore } from '@/server/credentials/stores/memory';
import { prismaStore } from '@/server/credentials/stores/prisma';
import { redisStore } from '@/server/credentials/stores/redis';
import { statelessStore } from '@/server/credentials/stores/stateless';
import { TEST_SECRET } from '../settings';

export const [MINUTE, HOUR, DAY] = [60, 3600, 86_400];

/** Long ago, so that whatever read the real time would find every token expired. */
export const START = Date.parse('2001-02-03T04:05:06.789Z');

export const TRUST = {
  issuer: 'https://issuer.test',
  audience: 'https://audience.test',
  secrets: [TEST_SECRET],
};

export const STORES = {
  prisma: prismaStore,
  redis: redisStore,
  memory: memoryStore,
  jwt: () => statelessStore('jwt', signedCodec(TRUST)),
  encrypted: () => statelessStore('encrypted', encryptedCodec(TRUST)),
};

export function credentialsOn(store, { session, tokens } = {}, clock = () => START) {
  const policy = {
    session: { lifetime: 90 * DAY, idle: 60 * DAY, ...session },
    tokens: {
      ...{ accessLifetime: 15 * MINUTE, refreshLifetime: 30 * DAY },
      ...{ rotation: 'sliding', refreshGrace: 30, reuseEnds: 'session', ...tokens },
    },
  };
  return createCredentials({ store, policy, clock });
}
