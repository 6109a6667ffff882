import { execFile, execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';
import { ROOT } from '@/scripts/bootstrap/checkout.js';

// A Gatehouse of a few files with the real `create` and `upgrade`, and projects made from it.

export const home = mkdtempSync(join(tmpdir(), 'gatehouse upgrade '));
afterAll(() => rmSync(home, { recursive: true, force: true }));

/** Git has no settings here, and so knows of no author. */
const env = {
  PATH: process.env.PATH,
  HOME: home,
  TMPDIR: tmpdir(),
  GIT_CONFIG_NOSYSTEM: '1',
  npm_config_update_notifier: 'false',
};

export const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' }).trim();

/** Maintenance would run in the background, while a test copies the repository. */
const SETTINGS = ['user.name=Test', 'user.email=test@example.test', 'maintenance.auto=false'];

export const git = (folder, ...args) =>
  run(folder, 'git', ...SETTINGS.flatMap((one) => ['-c', one]), ...args);

export const read = (folder, path) => readFileSync(join(folder, path), 'utf8');

export const json = (value) => `${JSON.stringify(value, null, 2)}\n`;

let count = 0;
export const newPath = (ending = '') => join(home, `${++count}${ending}`);

/** A file is its text, a function of its old text, or null to delete it. */
export function write(folder, files) {
  for (const [path, text] of Object.entries(files)) {
    const file = join(folder, path);
    mkdirSync(dirname(file), { recursive: true });
    if (text === null) rmSync(file, { recursive: true });
    else writeFileSync(file, typeof text === 'function' ? text(read(folder, path)) : text);
  }
}

export function commit(folder, files = {}) {
  write(folder, files);
  git(folder, 'add', '--all');
  git(folder, 'commit', '--quiet', '--allow-empty', '--message=Change');
  return folder;
}

/** A copy of a repository, with one more commit if there are files. */
export function fork(folder, files) {
  const copy = newPath();
  cpSync(folder, copy, { recursive: true });
  return files ? commit(copy, files) : copy;
}

export function clone(folder, ...flags) {
  const copy = newPath();
  git(home, 'clone', '--quiet', ...flags, `file://${folder}`, copy);
  return copy;
}

/** As GitHub makes it. */
export function archive(folder, ref = 'HEAD') {
  const file = newPath('.tar.gz');
  git(folder, 'archive', '--prefix=gatehouse-main/', `--output=${file}`, ref);
  return file;
}

/** Starts the history again, from one commit of the same files. */
export function squash(folder) {
  write(folder, { '.git': null });
  git(folder, 'init', '--quiet');
  return commit(folder);
}

export function gatehouse(cwd, args, { from = ROOT, ...settings } = {}) {
  const options = { cwd, env: { ...env, ...settings } };
  return new Promise((resolve) =>
    execFile(
      process.execPath,
      [join(from, 'scripts/run.js'), ...args],
      options,
      (error, out, err) => resolve({ code: error?.code ?? 0, text: out + err }),
    ),
  );
}

export const upgrade = (project, ...args) => gatehouse(project, ['upgrade', ...args]);

export async function create(from) {
  const folder = join(newPath(), 'my-app');
  const { code, text } = await gatehouse(home, ['create', folder], { from });
  if (code !== 0) throw new Error(text);
  return folder;
}

/** All that a refusal has to leave as it was. */
export const stateOf = (folder) =>
  ['status --porcelain=2 --branch --ignored -uall', 'for-each-ref', 'diff'].map((command) =>
    git(folder, ...command.split(' ')),
  );

export function packages(dependencies, { name = 'gatehouse', version = '1.0.0' } = {}) {
  const root = { name, version, bin: { gatehouse: 'scripts/run.js' }, dependencies };
  const locked = Object.entries(dependencies).map(([one, range]) => [
    `node_modules/${one}`,
    { version: range.slice(1), integrity: `${one}${range}` },
  ]);
  return {
    'package.json': json({ ...root, type: 'module', main: 'package-lock.json' }),
    'package-lock.json': json({
      name,
      version,
      packages: { '': root, ...Object.fromEntries(locked) },
    }),
  };
}

export const migration = (name) => `prisma/migrations/${name}/migration.sql`;

export const lines = (word) => [1, 2, 3, 4, 5, 6].map((n) => `${word} ${n}\n`).join('');

export const replace = (from, to) => (text) => text.replace(from, to);

export const importOf = (name, path) => `import { ${name} } ${'from'} '${path}';\n`;

export const DEFINITION = `${importOf('cars', './examples/cars/feature')}export const product = { features: [cars] };\n`;

/** The first version. */
export const first = newPath();
for (const path of ['scripts/run.js', 'scripts/bootstrap'])
  cpSync(join(ROOT, path), join(first, path), { recursive: true });
git(first, 'init', '--quiet', '--initial-branch=main');
commit(first, {
  ...packages({}),
  '.gitignore': '.env\n!.gitignore\n',
  '.npmrc': 'fund=false\n',
  'bench/peer/.npmrc': 'fund=false\n',
  'bench/peer/index.ts': 'peer\n',
  'server/core.ts': lines('core'),
  'server/old.ts': lines('old'),
  'auth.config.ts': lines('policy'),
  'app/page.tsx': lines('landing'),
  'public/icon.svg': lines('icon'),
  'product/index.ts': DEFINITION,
  'product/examples/cars/feature.ts': lines('cars'),
  'product/examples/docs/feature.ts': lines('docs'),
  'prisma/schema/example-cars.prisma': 'model Car {\n  id Int @id\n}\n',
  'prisma/schema/tenants.prisma': `model Tenant {
  id   Int    @id
  name String

  keys Key[]
  cars Car[]
}
`,
  [migration('10_init')]: 'CREATE TABLE "Tenant" (id int);\nCREATE TABLE "Car" (id int);\n',
});
