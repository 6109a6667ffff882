import { copyFileSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Failure, onShutdown } from '../lifetime.js';
import { ask, commitNamed, git, OUR_IDENTITY } from './git.js';

/** @typedef {import('./git.js').Repository} Repository */

/** What git leaves in its folder while each command is unfinished. */
const UNFINISHED = {
  MERGE_HEAD: 'merge',
  'rebase-merge': 'rebase',
  'rebase-apply': 'rebase',
  CHERRY_PICK_HEAD: 'cherry-pick',
  REVERT_HEAD: 'revert',
};

/**
 * @param {string} folder The project's, or one inside it.
 * @returns {Repository}
 */
export function projectAround(folder) {
  const top = ask({ folder }, ['rev-parse', '--show-toplevel']);
  if (!top) {
    throw new Failure(
      `git finds no repository that it can use at ${folder}. Run this in your project, after \`git init\` and a commit if it has none.`,
    );
  }
  if (!existsSync(join(top, 'scripts', 'run.js'))) {
    throw new Failure(
      `The git repository ${top} has no Gatehouse project at its top. Run this in a project that is a repository of its own.`,
    );
  }
  return { folder: top };
}

/**
 * @param {Repository} project
 * @param {string} name
 * @returns {string} Where git keeps this file.
 */
export function gitPath(project, name) {
  return resolve(project.folder, git(project, ['rev-parse', '--git-path', name]));
}

/**
 * Refuses a project with any work that is not committed, since an upgrade could not be undone there.
 *
 * @param {Repository} project
 * @returns {string} The current commit.
 */
export function cleanHead(project) {
  const gitFolder = git(project, ['rev-parse', '--absolute-git-dir']);
  for (const [file, command] of Object.entries(UNFINISHED)) {
    if (!existsSync(join(gitFolder, file))) continue;
    throw new Failure(
      `A ${command} is unfinished. End it with \`git ${command} --continue\` or \`git ${command} --abort\`.`,
    );
  }
  const head = commitNamed(project, 'HEAD');
  if (!head) throw new Failure('The project has no commit yet. Commit all its files first.');
  const changes = git(project, ['status', '--porcelain', '--untracked-files=normal']);
  if (changes) {
    throw new Failure(
      'The project has changes that are not committed, as listed above. Commit or stash them first.',
      changes.split('\n').slice(0, 20).join('\n'),
    );
  }
  return head;
}

/**
 * A repository that can read the project's history, and in which the upgrade is worked out. It is
 * deleted when the command ends.
 *
 * @param {Repository} project
 * @returns {Repository}
 */
export function scratchFor(project) {
  const home = mkdtempSync(join(tmpdir(), 'gatehouse-upgrade-'));
  onShutdown(() => rmSync(home, { recursive: true, force: true, maxRetries: 3 }));
  const folder = join(home, 'merge');
  // The user's hooks, merge drivers and line endings must not decide the result.
  const settings = { GIT_CONFIG_GLOBAL: join(home, 'none'), GIT_CONFIG_NOSYSTEM: '1' };
  const env = { ...OUR_IDENTITY, ...settings };
  const format = git(project, ['rev-parse', '--show-object-format']);
  git({ folder: home, env }, [
    'init',
    '--quiet',
    '--template=',
    `--object-format=${format}`,
    folder,
  ]);

  const inGit = (/** @type {string} */ path) => join(folder, '.git', path);
  mkdirSync(inGit('info'));
  writeFileSync(inGit('info/attributes'), '* -text -eol -filter -ident\n');
  writeFileSync(inGit('objects/info/alternates'), `${gitPath(project, 'objects')}\n`);
  const shallow = gitPath(project, 'shallow');
  if (existsSync(shallow)) copyFileSync(shallow, inGit('shallow'));
  return { folder, env };
}
