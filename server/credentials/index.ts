import { authConfig } from '@/auth.config';
import { redis } from '../database/redis';
import { countRefresh } from '../rate-limits/attempts';
import { settings } from '../settings';
import type { StoreName } from '../settings/parse';
import { singleton } from '../singleton';
import { isBacked } from './backing';
import { type Credentials, createCredentials } from './orchestrator';
import type { CredentialStore } from './store';
import { encryptedCodec, signedCodec, type Trust } from './stores/codecs';
import { memoryStore } from './stores/memory';
import { prismaStore } from './stores/prisma';
import { redisStore } from './stores/redis';
import { statelessStore } from './stores/stateless';

const STORES: Record<StoreName, () => CredentialStore> = {
  prisma: prismaStore,
  redis: () => redisStore(redis()),
  memory: singleton('memory-store', memoryStore),
  jwt: () => statelessStore('jwt', signedCodec(trust())),
  encrypted: () => statelessStore('encrypted', encryptedCodec(trust())),
};

// Not a `singleton`: a bundle knows a Problem only if its own copy of the class made it.
let made: Credentials | undefined;

/** The app's orchestrator: the policy of auth.config.ts on the store of the settings. */
export function credentials(): Credentials {
  made ??= createCredentials({
    store: STORES[settings().credentialStore](),
    policy: authConfig,
    clock: () => Date.now(),
    admitRefresh: countRefresh,
    isBacked,
  });
  return made;
}

function trust(): Trust {
  const { appUrl, authSecrets } = settings();
  return { issuer: appUrl.origin, audience: appUrl.origin, secrets: authSecrets };
}
