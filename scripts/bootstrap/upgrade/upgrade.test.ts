import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import {
  archive,
  clone,
  commit,
  create,
  first,
  fork,
  gatehouse,
  git,
  home,
  lines,
  migration,
  newPath,
  packages,
  read,
  replace,
  run,
  squash,
  stateOf,
  upgrade,
  write,
} from '@/test/upgrades';
import { ROOT } from '../checkout.js';
import { unpack } from './tarball.js';

const LONG = `server/${'deep/'.repeat(25)}${'é'.repeat(60)}.ts`;

const second = fork(first, {
  'server/core.ts': replace('core 1', 'second'),
  'server/old.ts': null,
  [LONG]: 'new\n',
  [migration('20_more')]: 'SELECT 1;\n',
});
const third = fork(second, { 'server/core.ts': replace('second', 'third') });
const made = await create(first);

const OWN = { 'server/core.ts': replace('core 6', 'mine'), 'server/mine.ts': lines('mine') };
const coreAt = (version) => lines('core').replace('core 1', version).replace('core 6', 'mine');

const pack = (folder) => {
  const into = newPath();
  mkdirSync(into);
  return join(into, run(folder, 'npm', 'pack', '--silent', `--pack-destination=${into}`));
};

async function expectUpgraded(project, version, ...args) {
  const { code, text } = await upgrade(project, ...args);
  expect({ code, text }).toEqual({ code: 0, text: expect.stringContaining('Upgraded to') });
  expect(read(project, 'server/core.ts')).toBe(coreAt(version));
  expect(read(project, 'server/mine.ts')).toBe(lines('mine'));
  expect(git(project, 'status', '--porcelain')).toBe('');
  return text;
}

async function expectRefused(project, args, cause) {
  const before = stateOf(project);
  const { code, text } = await upgrade(project, ...args);
  expect({ code, text }).toEqual({ code: 1, text: expect.stringContaining(cause) });
  expect(text).toMatch(/Nothing is changed\.\n$/);
  expect(stateOf(project)).toEqual(before);
  return text;
}

async function serve(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

describe('a project from create', () => {
  it('upgrades from a tarball of each shape, also in a teammate’s clone, and says what changed', async () => {
    const project = fork(made, OWN);
    const text = await expectUpgraded(project, 'second', pack(second));
    expect(text).toContain('Files: 2 added, 1 changed, 1 deleted.');
    expect(text).toContain('the next start applies:\n  20_more\n');
    expect([read(project, LONG), existsSync(join(project, 'server/old.ts'))]).toEqual([
      'new\n',
      false,
    ]);

    const teammate = clone(project);
    const url = await serve((_, response) => response.end(readFileSync(archive(third))));
    await expectUpgraded(teammate, 'third', `${url}/main.tar.gz`);
    expect(JSON.parse(read(teammate, 'package.json')).name).toBe('my-app');
    git(teammate, 'fsck', '--strict');
  });

  it('upgrades with its own command from a ref of a git URL, without taking in that history', async () => {
    const [project, source] = [fork(made, OWN), fork(third)];
    git(source, 'tag', 'v2', 'HEAD^');
    const typed = ['run', 'gatehouse', '--', 'upgrade', `git+file://${source}#v2`];
    const scripts = '"scripts": { "gatehouse": "node scripts/run.js" }, "type"';
    commit(project, { 'package.json': replace('"type"', scripts) });
    run(join(project, 'server'), 'npm', ...typed);
    expect(read(project, 'server/core.ts')).toBe(coreAt('second'));
    expect(git(project, 'log', '--format=%s', 'HEAD^2')).toMatch(
      /^Gatehouse.* at \w+\nGatehouse 1.0.0$/,
    );
  });

  it('finds its base in the source after its history was squashed', async () => {
    await expectUpgraded(squash(fork(made, OWN)), 'second', second);
  });

  it('asks for the base that neither history holds, and takes only the right one', async () => {
    const [project, tarball] = [squash(fork(made, OWN)), archive(third)];
    await expectRefused(project, [tarball], 'squashed or rewritten history');
    await expectRefused(
      project,
      [tarball, '--base', archive(second)],
      'is not the Gatehouse 1.0.0',
    );
    await expectUpgraded(project, 'third', tarball, '--base', archive(first));
  });

  it('tells a shallow clone how to get its base', async () => {
    const project = clone(fork(made, OWN), '--depth=1');
    await expectRefused(project, [archive(second)], 'git fetch --unshallow');
  });

  it('names its base once if it has no record', async () => {
    const project = squash(fork(made, { ...OWN, '.gatehouse.json': null }));
    const base = git(first, 'rev-parse', '--short', 'HEAD');
    await expectRefused(project, [second], 'Name it with --base');
    await expectRefused(project, [second, '--base=nothing'], 'is no file, and no commit');
    await expectUpgraded(project, 'second', second, '--base', base);
    const text = await expectUpgraded(project, 'third', archive(third), '--base', base);
    expect(text).toContain('--base was not used');
  });

  it('takes turns with a second upgrade', async () => {
    const project = fork(made, OWN);
    const both = await Promise.all([upgrade(project, second), upgrade(project, second)]);
    const said = both.map(({ text }) => text.match(/Upgraded|already has/)?.[0]);
    expect(said.sort()).toEqual(['Upgraded', 'already has']);
  });
});

describe('a clone', () => {
  it('upgrades from its merge base, and can go on with git merge and back', async () => {
    const project = commit(clone(first), OWN);
    expect(await expectUpgraded(project, 'second', second)).toContain('the merge base');
    git(project, 'pull', '--quiet', '--no-rebase', '--no-edit', third);
    expect(read(project, 'server/core.ts')).toBe(coreAt('third'));
    await expectUpgraded(
      project,
      '4th',
      fork(third, { 'server/core.ts': replace('third', '4th') }),
    );
  });

  it('upgrades from a tarball, keeps what npm does not pack, and then from git', async () => {
    const project = commit(clone(second), OWN);
    await expectUpgraded(project, 'third', pack(third));
    expect(git(project, 'ls-files', '*.npmrc')).toBe('.npmrc\nbench/peer/.npmrc');
    await expectUpgraded(
      project,
      '4th',
      fork(third, { 'server/core.ts': replace('third', '4th') }),
    );
  });

  it('never takes the product’s own remote for the base of a tarball', async () => {
    const project = clone(fork(first, OWN));
    await expectRefused(project, [archive(second)], 'Name it with --base');
    await expectUpgraded(project, 'second', archive(second), '--base=HEAD^');
  });

  it('does not take its own remote for the base after many commits and a merge', async () => {
    const own = commit(clone(first), OWN);
    const upstream = fork(second, { 'server/large.ts': 'line\n'.repeat(500) });
    for (let count = 0; count < 21; count++) {
      write(own, { [`server/mine/${count}.ts`]: `${count}\n` });
      git(own, 'add', '--all');
      run(
        own,
        'env',
        `GIT_COMMITTER_DATE=2090-01-01T00:00:${10 + count}`,
        'git',
        '-c',
        'user.name=Test',
        '-c',
        'user.email=test@example.test',
        'commit',
        '-qm',
        'Mine',
      );
    }
    git(own, 'pull', '--quiet', '--no-rebase', '--no-edit', upstream);
    const newer = fork(upstream, { 'server/core.ts': replace('second', 'third') });
    await expectRefused(clone(own), [archive(newer)], 'Name it with --base');
  });

  it('says so when an upgrade was reverted, and goes on once that is undone', async () => {
    const project = commit(clone(first), OWN);
    await expectUpgraded(project, 'second', second);
    git(project, 'revert', '--no-edit', '--mainline=1', 'HEAD');
    for (const source of [second, third])
      await expectRefused(project, [source], 'undid an upgrade');
    git(project, 'revert', '--no-edit', 'HEAD');
    await expectUpgraded(project, 'third', third);
  });

  it('upgrades when it is shallow', async () => {
    const project = commit(clone(second, '--depth=1'), OWN);
    await expectUpgraded(project, 'third', third);
    git(project, 'fsck', '--strict');
  });
});

describe('a conflict', () => {
  const conflicting = () =>
    fork(made, { 'server/core.ts': replace('core 1', 'mine'), 'server/old.ts': 'mine\n' });

  it('is listed and left as git leaves it, and does not come back once resolved', async () => {
    const project = conflicting();
    const { code, text } = await upgrade(project, second);
    expect(code).toBe(1);
    expect(text).toContain('server/core.ts: you and Gatehouse both changed it');
    expect(text).toContain('server/old.ts: you changed it, and Gatehouse deleted it');
    expect(read(project, 'server/core.ts')).toMatch(/^<+ HEAD\nmine\n=+\nsecond\n>+ gatehouse\n/);
    expect(git(project, 'status', '--porcelain')).toMatch(/^UU server\/core.*^UD server\/old/ms);
    await expectRefused(project, [second], 'A merge is unfinished');

    git(project, 'checkout', '--ours', 'server/core.ts');
    commit(project);
    expect(await upgrade(project, second)).toEqual({
      code: 0,
      text: expect.stringContaining('already has'),
    });
    const later = archive(fork(second, { 'server/core.ts': replace('core 6', 'later') }));
    expect((await upgrade(project, later)).code).toBe(0);
    expect(read(project, 'server/core.ts')).toMatch(/^mine\n.*later\n$/s);
  });

  it('can be given up', async () => {
    const project = conflicting();
    const before = stateOf(project);
    expect((await upgrade(project, second)).text).toContain('git merge --abort');
    git(project, 'merge', '--abort');
    expect(stateOf(project)).toEqual(before);
  });
});

describe('a refusal changes nothing:', () => {
  it.each([
    ['a changed file', { 'server/core.ts': 'draft' }, 'not committed'],
    ['an untracked file', { 'draft.ts': 'draft' }, 'not committed'],
    ['an ignored file in the way', { '.git/info/exclude': 'deep', [LONG]: 'mine' }, 'git ignores'],
    [
      'an ignored file where a folder goes',
      { '.git/info/exclude': 'deep', 'server/deep': 'mine' },
      'git ignores',
    ],
  ])('%s', async (_, files, cause) => {
    const project = fork(made);
    write(project, files);
    await expectRefused(project, [second], cause);
  });

  it('an edit that git was told not to watch', async () => {
    const project = fork(made);
    git(project, 'update-index', '--assume-unchanged', 'server/core.ts');
    write(project, { 'server/core.ts': 'draft' });
    await expectRefused(project, [second], 'no-assume-unchanged');
    expect(read(project, 'server/core.ts')).toBe('draft');
  });

  it('a failure after the files were written', async () => {
    const project = fork(made);
    write(project, { [`.git/${git(project, 'symbolic-ref', 'HEAD')}.lock`]: '' });
    await expectRefused(project, [second], 'git update-ref failed');
    expect(existsSync(join(project, 'server/deep'))).toBe(false);
  });

  it('a damaged record', async () => {
    await expectRefused(fork(made, { '.gatehouse.json': '<<<' }), [second], 'is damaged');
  });

  it.each([
    ['is missing', () => newPath(), 'does not exist'],
    ['is no repository', () => home, 'git cannot fetch'],
    ['lacks the ref', () => `${second}#v9`, 'has no branch, tag or commit "v9"'],
    ['is no tarball', () => join(first, 'package.json'), 'not a tarball'],
    ['is not Gatehouse', () => fork(first, { 'package.json': '{}' }), 'is not Gatehouse'],
    [
      'has a lower version',
      () => archive(fork(first, packages({}, { version: '0.9.0' }))),
      'older',
    ],
  ])('a source that %s', async (_, source, cause) => {
    await expectRefused(made, [source()], cause);
  });

  it('a source that is older than the base', async () => {
    const project = fork(made, OWN);
    await expectUpgraded(project, 'second', second);
    await expectUpgraded(project, 'third', third);
    await expectRefused(project, [`${third}#main~2`], 'its history lacks commit');
    await expectRefused(project, [archive(first)], `it lacks ${migration('20_more')}`);
    await expectRefused(project, [archive(second)], 'the project had it before');
  });

  it.each(['new.git', 'new.tgz'])('a server that hangs on %s', async (name) => {
    const url = await serve(() => {});
    await expectRefused(made, [`${url}/${name}`, '--timeout=1'], 'did not arrive within 1 s');
  });

  it('a download that fails, whose token is not shown', async () => {
    const url = await serve((_, response) => response.writeHead(404).end());
    expect(await expectRefused(made, [`${url}/a.tgz?token=secret`], 'status 404')).not.toContain(
      'secret',
    );
  });

  it.each([
    [[], 'Name one git URL or tarball'],
    [['a', '--force'], 'There is no option --force'],
    [['a', '--base'], '--base takes'],
    [['a', '--timeout=0'], '--timeout takes 1 to 3600'],
    [['a'], 'git finds no repository'],
  ])('the arguments %j outside a project', async (args, cause) => {
    expect(await upgrade(home, ...args)).toEqual({ code: 1, text: expect.stringContaining(cause) });
  });
});

it('makes a project without git, and says what an upgrade will need', async () => {
  const [PATH, project] = [newPath(), newPath()];
  mkdirSync(PATH);
  symlinkSync(process.execPath, join(PATH, 'node'));
  symlinkSync(run(home, 'sh', '-c', 'command -v npm'), join(PATH, 'npm'));
  const { text } = await gatehouse(home, ['create', project], { from: first, PATH });
  expect(text).toMatch(/git is not installed.*--base/s);
  expect(readdirSync(project).filter((name) => name.startsWith('.'))).toEqual(['.gitignore']);
  expect(await gatehouse(made, ['upgrade', second], { PATH })).toEqual({
    code: 1,
    text: expect.stringContaining('git is not installed'),
  });
});

describe('a tarball', () => {
  const tar = (...entries) =>
    Buffer.concat([
      ...entries.map(([path, type = '0']) => {
        const header = Buffer.alloc(512);
        for (const [at, text] of Object.entries({
          0: path,
          100: '644',
          124: '0',
          148: ' '.repeat(8),
          156: type,
        }))
          header.write(text, Number(at));
        header.write(`${header.reduce((sum, byte) => sum + byte).toString(8)}\0`, 148);
        return header;
      }),
      Buffer.alloc(1024),
    ]);
  const pathsOf = (bytes) => unpack(bytes).map(({ path }) => path);

  it('may have a top folder or none, and .gitignore under npm’s name', () => {
    expect(pathsOf(tar(['p/a'], ['p/.npmignore']))).toEqual(['a', '.gitignore']);
    expect(pathsOf(gzipSync(tar(['./a/', '5'], ['./a/b'], ['./c'])))).toEqual(['a/b', 'c']);
  });

  it.each([
    [['p/../../a'], 'has the path'],
    [['/a'], 'has the path'],
    [['p/.GIT/config'], 'has the path'],
    [['p/a\nb'], 'has the path'],
    [['p/a', '2'], 'is a link'],
  ])('is refused with the entry %j', (entry, cause) => {
    expect(() => unpack(tar(entry))).toThrow(cause);
  });

  it('is refused when it is cut short', () => {
    const whole = tar(['a'], ['b']);
    for (const bytes of [whole.subarray(0, 512), gzipSync(whole).subarray(0, 30)])
      expect(() => unpack(bytes)).toThrow('cut short');
  });
});

const RELEASE = 'b764c84';
const hasRelease = () => {
  try {
    return git(ROOT, 'merge-base', '--is-ancestor', RELEASE, 'HEAD') === '';
  } catch {
    return false;
  }
};

it('upgrades a project of the first release that followed its tutorial', async ({ skip }) => {
  skip(!hasRelease(), `This repository's history does not have the release ${RELEASE}.`);
  const [project, tarball] = [newPath(), archive(ROOT, RELEASE)];
  for (const { path, contents } of unpack(readFileSync(tarball)))
    write(project, { [path]: contents });
  git(project, 'init', '--quiet');
  commit(project, {
    'prisma/schema/tenants.prisma': replace('Project[]\n', 'Project[]\n  jottings Jotting[]\n'),
    'server/features/registry.ts': replace('fleetFeature]', 'fleetFeature, jottings]'),
  });

  const { code, text } = await upgrade(project, ROOT, '--base', tarball);
  expect({ code, text }).toEqual({
    code: 0,
    text: expect.stringContaining('product/index.ts: added'),
  });
  expect(git(project, 'diff', 'HEAD^', '--', 'auth.config.ts', 'server/features/registry.ts')).toBe(
    '',
  );
  expect(read(project, 'prisma/schema/tenants.prisma')).toMatch(/^ {2}jottings +Jotting\[\]$/m);
});
