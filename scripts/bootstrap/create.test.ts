import { execFile } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, expect, it } from 'vitest';
import { ROOT } from './checkout.js';

const home = mkdtempSync(join(tmpdir(), 'gatehouse create '));
afterAll(() => rmSync(home, { recursive: true, force: true }));

const env = { ...process.env, npm_config_cache: join(home, 'cache'), npm_lifecycle_event: '' };
const run = (cwd, program, ...args) => promisify(execFile)(program, args, { cwd, env });
const create = (...args) =>
  run(home, process.execPath, join(ROOT, 'scripts/run.js'), 'create', ...args);
const json = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)))
    .filter((file) => !/^\.git[\\/]/.test(file))
    .sort();

// A repository of this project. It has no dependencies, which npm would fetch and `create` does not use.
const origin = join(home, 'origin');
await create('origin');
const git = (...args) => run(origin, 'git', ...args);
await run(home, 'git', 'init', '--quiet', 'empty');
const unignored = ['ls-files', '-z', '--others', '--exclude-standard'];
const listed = await run(join(home, 'empty'), 'git', `--work-tree=${ROOT}`, ...unignored);
const own = listed.stdout.split('\0').filter((file) => file && !file.endsWith('.npmrc'));
const tracked = [...new Set([...own, '.gatehouse.json'])].sort();

const { dependencies: _, ...manifest } = json(origin, 'package.json');
writeFileSync(join(origin, 'package.json'), JSON.stringify(manifest));
await git('add', '--all');
const author = ['user.name=Test', 'user.email=test@example.test', 'commit.gpgsign=false'];
await git(...author.flatMap((setting) => ['-c', setting]), 'commit', '--quiet', '--message=All');

for (const secret of ['.env', '.data/secrets.json', 'monday.gz']) {
  mkdirSync(join(origin, secret, '..'), { recursive: true });
  writeFileSync(join(origin, secret), 'secret');
}

it.each([
  [
    'Tarball',
    async () => join(origin, (await run(origin, 'npm', 'pack', '--silent')).stdout.trim()),
  ],
  ['Git', async () => `git+${pathToFileURL(origin)}`],
])(
  'makes the whole project, and none of its secrets, through npm exec: %s',
  async (kind, source) => {
    const flags = ['--yes', '--allow-git=all', `--package=${await source()}`];
    await run(home, 'npm', 'exec', ...flags, '--', 'gatehouse', 'create', `My ${kind}`);

    const [made, name] = [join(home, `My ${kind}`), `my-${kind.toLowerCase()}`];
    expect(filesIn(made)).toEqual(tracked);
    expect(tracked).toEqual(
      expect.arrayContaining(['.gitignore', '.env.example', 'package-lock.json']),
    );
    expect(statSync(join(made, '.ci/run')).mode & 0o100).not.toBe(0);
    const [lock, ours] = [json(made, 'package-lock.json'), json(ROOT, 'package-lock.json')];
    expect([json(made, 'package.json').name, lock.name]).toEqual([name, name]);
    expect(lock.packages).toEqual({ ...ours.packages, '': { ...ours.packages[''], name } });

    // The first commit has the files untouched, for `upgrade` to merge from.
    const said = async (...args) => (await run(made, 'git', ...args)).stdout;
    expect(await said('status', '--porcelain')).toBe('');
    expect(await said('diff', '--name-only', 'HEAD^')).toBe(
      '.gatehouse.json\npackage-lock.json\npackage.json\n',
    );
  },
);

it.each([
  [[], 'Name one folder'],
  [['origin'], 'is taken'],
  [['origin/.env'], 'is taken'],
  [['origin/.env/inside'], 'cannot be written'],
])('refuses %j', async (args, cause) => {
  await expect(create(...args)).rejects.toMatchObject({
    code: 1,
    stderr: expect.stringContaining(cause),
  });
  expect(existsSync(join(origin, '.env'))).toBe(true);
});
