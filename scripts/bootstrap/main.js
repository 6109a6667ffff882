// This folder runs before anything is installed, so it is JavaScript and uses Node alone.

import { ROOT } from './checkout.js';
import { create } from './create.js';
import { checkDefinitionImports } from './definition-imports.js';
import { generateClient, installPackages } from './install.js';
import { Failure, fail, shutDown, shutDownOnSignals } from './lifetime.js';
import { exclusively } from './lock.js';
import { upgrade } from './upgrade/upgrade.js';
import { COMMANDS, usage } from './usage.js';

const [name = 'help', ...args] = process.argv.slice(2);

if (!Object.hasOwn(COMMANDS, name)) {
  const isAsked = ['help', '--help', '-h'].includes(name);
  if (isAsked) console.log(usage());
  else console.error(`There is no command "${name}".\n\n${usage()}`);
  process.exit(isAsked ? 0 : 1);
}

process.chdir(ROOT);
process.env.NEXT_TELEMETRY_DISABLED ??= '1';
process.env.CHECKPOINT_DISABLE ??= '1';
shutDownOnSignals();

try {
  // These may be running from npm's cache, where nothing should be installed or generated.
  if (name === 'create') await create(args).then(() => shutDown(0));
  if (name === 'upgrade') await upgrade(args).then(shutDown);

  await exclusively(ROOT, async () => {
    await installPackages();
    await generateClient();
  });

  checkDefinitionImports(ROOT);
  // The definition's icons load React, which picks its build by this.
  if (name === 'start') Object.assign(process.env, { NODE_ENV: 'production' });

  const { register } = await import('tsx/esm/api');
  const unregister = register();
  /** @type {{ default: (args: string[]) => Promise<void> }} */
  const command = await import(`../commands/${name}.ts`);
  await unregister();

  await command.default(args);
  await shutDown(0);
} catch (error) {
  const isMistake = error instanceof Error && error.name === 'ProductMistake';
  await fail(isMistake ? new Failure(error.message) : error);
}
