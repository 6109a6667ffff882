import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from '@/scripts/bootstrap/checkout.js';
import { filesIn } from './files';
import { productRoutes } from './product-routes';

// Inside the checkout, since the bundler follows no link out of its root.
export const COPY = join(ROOT, '.cache', 'fixture-app');

/** Its files are laid over the copy, at the same paths. */
const FIXTURE = join(ROOT, 'e2e', 'fixture');

const COPIED = [
  ...['app', 'components', 'deploy', 'e2e', 'gatehouse', 'lib', 'prisma', 'product', 'scripts'],
  ...['server', 'test', 'compose.yaml', 'Dockerfile', 'package.json', 'package-lock.json'],
  ...['postcss.config.mjs', 'prisma.config.ts', 'tsconfig.json', 'auth.config.ts'],
];

/** Prisma's config writes it, wherever it runs. */
const isComposed = (path: string): boolean => path.startsWith('prisma/composed');

/** Brings up to date the copy of the project that has the fixture product in place of the real one. */
export function updateCopy(): void {
  const wanted = wantedFiles();
  const tops = new Set([...COPIED, ...[...wanted.keys()].map((path) => path.replace(/\/.*/, ''))]);
  for (const path of [...tops].flatMap((top) => filesIn(top, COPY)))
    if (!wanted.has(path) && !isComposed(path)) rmSync(join(COPY, path));

  // Only what differs, so that a run which is under way is not disturbed.
  for (const [path, content] of wanted) {
    const file = join(COPY, path);
    if (existsSync(file) && readFileSync(file).equals(content)) continue;
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, content);
  }
  const packages = join(COPY, 'node_modules');
  if (existsSync(packages)) return;
  // A link that leads nowhere, if the project has moved.
  rmSync(packages, { force: true });
  symlinkSync(join(ROOT, 'node_modules'), packages, 'junction');
}

function wantedFiles(): Map<string, Buffer> {
  const read = (path: string): Buffer => readFileSync(join(ROOT, path));
  const files = COPIED.flatMap((path) => filesIn(path)).filter((path) => !isComposed(path));
  const wanted = new Map(files.map((path) => [path, read(path)]));
  for (const path of productRoutes(files)) wanted.delete(path);
  for (const path of filesIn('.', FIXTURE))
    wanted.set(path.slice('./'.length), readFileSync(join(FIXTURE, path)));

  const config = String(read('next.config.ts')).replace('process.cwd()', JSON.stringify(ROOT));
  wanted.set('project.config.ts', Buffer.from(config));

  // The launcher does not look in test/ for a reason to build again, and the fixture product is there.
  const hash = createHash('sha256');
  for (const path of filesIn('test/product')) hash.update(read(path));
  return wanted.set('fixture-inputs.json', Buffer.from(`"${hash.digest('hex')}"`));
}
