import { register } from 'tsx/esm/api';
import { seedDemo } from '@/prisma/seed';
import { credentials } from '@/server/credentials';
import { disconnect } from '@/server/database/client';
import { redisAnswers } from '@/server/database/redis';
import { keepSending } from '@/server/delivery/sender';
import { checkProviders } from '@/server/federation/providers';
import { settings } from '@/server/settings';
import type { GivenSettings } from '@/server/settings/parse';
import { keepSweeping } from '@/server/sweep';
import { Failure, fail, onShutdown } from '../bootstrap/lifetime.js';
import { step } from '../bootstrap/progress.js';
import { startPostgres } from '../postgres/embedded';
import { migrate } from '../postgres/migrate';
import { buildIfChanged } from './build';
import { openDataFolder } from './data-folder';
import { requireFreePort } from './ports';
import { checkProduct, warnOf } from './product';
import { serve } from './serve';
import { orFailure, readSettings } from './settings';
import { storedRuleWarnings } from './stored-rules';
import { welcome } from './welcome';

/** From settings to a running app. It ends only by a signal or a failure. */
export async function launch({ dev }: { dev: boolean }): Promise<never> {
  const given = readSettings(dev ? 'development' : 'production');
  const warnings = checkProduct();
  await requireFreePort(given);
  const demoPassword = given.mode === 'local' ? await provideLocalServices(given) : undefined;

  orFailure(checkProviders);
  await checkCredentialStore();
  await migrate(settings().databaseUrl);
  onShutdown(disconnect);
  warnings.push(...(await storedRuleWarnings()));
  const hasDemo =
    demoPassword !== undefined && (await step('Preparing demo data', () => seed(demoPassword)));
  if (!dev) await buildIfChanged();

  const greeting = await welcome(settings(), hasDemo ? demoPassword : undefined);
  // Before the server, so that they stop after it has answered its last request.
  onShutdown(keepSweeping());
  onShutdown(keepSending());
  await step('Starting the server', () => serve(settings(), dev));
  warnOf(warnings);
  console.log(greeting);
  return new Promise(() => {});
}

/** A feature's seed may load its guarded models late, and those are TypeScript. */
function seed(password: string): Promise<boolean> {
  const unregister = register();
  return seedDemo(password).finally(unregister);
}

async function checkCredentialStore(): Promise<void> {
  orFailure(credentials);
  if (await redisAnswers()) return;
  throw new Failure(
    'Redis does not answer, or refuses the password. Start it, or correct REDIS_URL.',
  );
}

/** Fills in from `DATA_DIR` what the settings leave out, and gives the demo's password. */
async function provideLocalServices(given: GivenSettings): Promise<string> {
  const { postgresFolder, secrets } = await openDataFolder(given.dataDir);
  process.env.AUTH_SECRET = given.authSecret ?? secrets.authSecret;

  if (!given.databaseUrl) {
    const postgres = await step('Starting PostgreSQL', () =>
      startPostgres(postgresFolder, secrets.databasePassword),
    );
    process.env.DATABASE_URL = postgres.url;
    void postgres.crashed.then(fail);
  }
  return given.demoPassword ?? secrets.demoPassword;
}
