import { spawnSync } from 'node:child_process';
import { Failure } from '../lifetime.js';

// Git runs synchronously here, so that no signal handler can end the process halfway through a change.

/**
 * @typedef {object} Repository
 * @property {string} folder
 * @property {Record<string, string>} [env] Added to this process's own.
 */

/** @typedef {Map<string, string>} Files Each path's entry, which is `<mode> <object id>`. */

export const NO_GIT = 'git is not installed. Install it from https://git-scm.com.';

/** The author of what we commit where git knows of nobody. */
export const OUR_IDENTITY = {
  GIT_AUTHOR_NAME: 'Gatehouse',
  GIT_AUTHOR_EMAIL: 'gatehouse@localhost',
  GIT_COMMITTER_NAME: 'Gatehouse',
  GIT_COMMITTER_EMAIL: 'gatehouse@localhost',
};

/** A git hook sets these, and they would point every command at the hook's repository. */
const LOCATIONS = /^GIT_(DIR|COMMON_DIR|WORK_TREE|INDEX_FILE|OBJECT_DIRECTORY)$/;

/** @returns {NodeJS.ProcessEnv} */
export function gitEnvironment() {
  const env = { ...process.env };
  for (const name of Object.keys(env)) if (LOCATIONS.test(name)) delete env[name];
  return env;
}

/**
 * @param {Repository} repository
 * @param {string[]} args
 * @param {string | Buffer} [input]
 * @returns {import('node:child_process').SpawnSyncReturns<Buffer>}
 */
function spawnGit({ folder, env }, args, input) {
  const options = { cwd: folder, env: { ...gitEnvironment(), ...env }, input, maxBuffer: 2 ** 30 };
  const result = spawnSync('git', args, options);
  if (/** @type {NodeJS.ErrnoException} */ (result.error)?.code === 'ENOENT')
    throw new Failure(NO_GIT);
  return result;
}

/**
 * @param {Repository} repository
 * @param {string[]} args
 * @param {string | Buffer} [input]
 * @returns {Buffer}
 */
export function gitBytes(repository, args, input) {
  const { status, stdout, stderr, error } = spawnGit(repository, args, input);
  if (status === 0) return stdout;
  const output = `${stderr ?? ''}${error?.message ?? ''}`;
  throw new Failure(`git ${args[0]} failed; its output above says why.`, output);
}

/**
 * @param {Repository} repository
 * @param {string[]} args
 * @param {string | Buffer} [input]
 * @returns {string}
 */
export function git(repository, args, input) {
  return gitBytes(repository, args, input).toString().trimEnd();
}

/**
 * For a command whose failure means "no".
 *
 * @param {Repository} repository
 * @param {string[]} args
 * @returns {string | undefined}
 */
export function ask(repository, args) {
  const { status, stdout } = spawnGit(repository, args);
  return status === 0 ? stdout.toString().trimEnd() : undefined;
}

/**
 * @param {Repository} repository
 * @param {string} name
 * @returns {string | undefined}
 */
export function commitNamed(repository, name) {
  return ask(repository, ['rev-parse', '--verify', '--end-of-options', `${name}^{commit}`]);
}

/**
 * @param {Repository} repository
 * @param {string} older
 * @param {string} newer
 * @returns {boolean} Also true of a commit and itself.
 */
export function isAncestor(repository, older, newer) {
  return ask(repository, ['merge-base', '--is-ancestor', older, newer]) !== undefined;
}

/**
 * @param {Repository} repository
 * @param {string[]} revisions As `git rev-list` takes them.
 * @returns {string[]}
 */
export function commitsIn(repository, revisions) {
  return git(repository, ['rev-list', ...revisions]).match(/\w+/g) ?? [];
}

/**
 * @param {Repository} repository
 * @returns {Record<string, string>} What to add to the environment so that a commit has an author.
 */
export function identityIn(repository) {
  const isKnown = ['GIT_AUTHOR_IDENT', 'GIT_COMMITTER_IDENT'].every((name) =>
    ask(repository, ['-c', 'user.useConfigOnly=true', 'var', name]),
  );
  return isKnown ? {} : OUR_IDENTITY;
}

/**
 * Makes a commit that no branch has yet. It runs no hook and asks for no signing key.
 *
 * @param {Repository} repository
 * @param {string} tree
 * @param {string[]} parents
 * @param {string} message
 * @returns {string}
 */
export function commitTree(repository, tree, parents, message) {
  const flags = parents.flatMap((parent) => ['-p', parent]);
  return git(repository, ['commit-tree', ...flags, tree], `${message}\n`);
}

/**
 * @param {Repository} repository
 * @param {string} commit
 * @returns {Files}
 */
export function filesOf(repository, commit) {
  const rows = git(repository, ['ls-tree', '-r', '-z', commit]).matchAll(
    /(\d+) \w+ (\w+)\t([^\0]+)\0/g,
  );
  return new Map([...rows].map(([, mode, id, path = '']) => [path, `${mode} ${id}`]));
}

/**
 * Overwrites the index, so it is for a scratch repository.
 *
 * @param {Repository} repository
 * @param {Files} files
 * @returns {string}
 */
export function treeOf(repository, files) {
  git(repository, ['read-tree', '--empty']);
  const rows = [...files].map(([path, entry]) => `${entry}\t${path}\0`);
  git(repository, ['update-index', '-z', '--index-info'], rows.join(''));
  return git(repository, ['write-tree']);
}

/**
 * @param {Repository} repository
 * @param {string[]} names
 * @returns {Buffer[]} The contents of each object.
 */
export function readObjects(repository, names) {
  const output = gitBytes(repository, ['cat-file', '--batch'], names.map((n) => `${n}\n`).join(''));
  let at = 0;
  return names.map((name) => {
    const start = output.indexOf('\n', at) + 1;
    const size = Number(output.toString('latin1', at, start).split(' ')[2]);
    if (Number.isNaN(size))
      throw new Failure(`git lacks the object ${name}. Upgrade in a full clone of the project.`);
    at = start + size + 1;
    return output.subarray(start, start + size);
  });
}

/**
 * @param {Repository} repository
 * @param {(string | undefined)[]} entries
 * @returns {string[]} The text of each, which is empty where there is no file.
 */
export function textsOf(repository, entries) {
  const ids = entries.flatMap((entry) => entry?.split(' ')[1] ?? []);
  const contents = readObjects(repository, ids);
  return entries.map((entry) => (entry ? String(contents.shift()) : ''));
}

/**
 * @param {Repository} repository
 * @param {string | undefined} entry
 * @returns {string}
 */
export function textOf(repository, entry) {
  return textsOf(repository, [entry]).join('');
}

/**
 * @param {Repository} repository
 * @param {string | Buffer} contents
 * @param {string} [mode]
 * @returns {string} The entry of a file with these contents.
 */
export function store(repository, contents, mode = '100644') {
  return `${mode} ${git(repository, ['hash-object', '-w', '--stdin'], contents)}`;
}
