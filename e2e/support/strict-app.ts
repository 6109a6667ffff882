import { cpSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '@/scripts/bootstrap/checkout.js';
import { PASSWORD } from '@/test/factories';
import { launch } from './launch';

const FOLDERS = ['app', 'components', 'lib', 'prisma', 'scripts', 'server'];
const FILES = [
  'auth.config.ts',
  'package.json',
  'package-lock.json',
  'postcss.config.mjs',
  'prisma.config.ts',
  'tsconfig.json',
];

/** A copy of the app with another auth.config.ts, on the shared database. */
export async function startStrictApp() {
  // Inside the checkout, since the bundler follows no link out of its root.
  const copy = join(ROOT, '.cache', 'strict-app');
  for (const name of [...FOLDERS, ...FILES, 'node_modules'])
    rmSync(join(copy, name), { recursive: true, force: true });
  for (const name of [...FOLDERS, ...FILES])
    cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'), 'junction');
  renameSync(join(copy, 'auth.config.ts'), join(copy, 'defaults.config.ts'));
  cpSync(join(ROOT, 'e2e', 'support', 'strict.config.ts'), join(copy, 'auth.config.ts'));

  const config = readFileSync(join(ROOT, 'next.config.ts'), 'utf8');
  const untyped = `root: ${JSON.stringify(ROOT)} }, typescript: { ignoreBuildErrors: true`;
  writeFileSync(join(copy, 'next.config.ts'), config.replace('root: process.cwd()', untyped));

  const { DATABASE_URL, AUTH_SECRET, E2E_DATA } = process.env;
  const settings = {
    DATABASE_URL,
    AUTH_SECRET,
    DATA_DIR: join(E2E_DATA, 'strict'),
    DEMO_PASSWORD: PASSWORD,
    TRUSTED_PROXIES: '127.0.0.1,::1',
  };
  const app = await launch(settings, [], 'start', copy);
  if (app.exitCode() !== null)
    throw new Error(`The copy did not start.\n${app.output}${app.errors}`);
  return app;
}
