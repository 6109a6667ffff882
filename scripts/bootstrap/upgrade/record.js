import { createHash } from 'node:crypto';
import { Failure } from '../lifetime.js';
import { ask, commitsIn, readObjects } from './git.js';

// The committed file that says which version of Gatehouse a project last took in. It names the
// version by its contents, which stay the same in a tarball, in a commit and in a rewritten history.

export const RECORD = '.gatehouse.json';

/** Bounds the memory that a search of a long history takes. */
const COMMITS_AT_ONCE = 500;

/** @type {Map<string, string>} By a folder's object name. Commits share most of their folders. */
const hashes = new Map();

/** @typedef {{ version: string, fingerprint: string, commit?: string }} BaseRecord */

/**
 * @param {BaseRecord} record
 * @returns {string}
 */
export function recordText(record) {
  const about = 'The version of Gatehouse that `gatehouse upgrade` merges from. Keep it committed.';
  return `${JSON.stringify({ about, ...record }, null, 2)}\n`;
}

/**
 * @param {import('./git.js').Repository} repository
 * @param {string} commit
 * @returns {BaseRecord | undefined}
 */
export function recordAt(repository, commit) {
  const text = ask(repository, ['cat-file', 'blob', `${commit}:${RECORD}`]);
  if (text === undefined) return undefined;
  try {
    const record = JSON.parse(text);
    if (/^[\da-f]{64}$/.test(record.fingerprint)) return record;
  } catch {}
  throw new Failure(
    `${RECORD} is damaged. Restore it from git's history, or delete it and use --base.`,
  );
}

/**
 * @param {import('./git.js').Repository} repository
 * @param {string} commit
 * @returns {string}
 */
export function fingerprintOf(repository, commit) {
  return fingerprints(repository, [commit]).join('');
}

/**
 * @param {import('./git.js').Repository} repository
 * @param {string} fingerprint
 * @param {string[]} revisions As `git rev-list` takes them.
 * @returns {string | undefined} The newest of those commits that holds this version.
 */
export function findVersion(repository, fingerprint, revisions) {
  const commits = commitsIn(repository, revisions);
  while (commits.length > 0) {
    const batch = commits.splice(0, COMMITS_AT_ONCE);
    const found = batch[fingerprints(repository, batch).indexOf(fingerprint)];
    if (found) return found;
  }
  return undefined;
}

/**
 * A hash of the names and contents of each commit's files. It leaves out what a copy may lose: the
 * modes, and every .npmrc, which npm never packs.
 *
 * @param {import('./git.js').Repository} repository
 * @param {string[]} commits
 * @returns {string[]}
 */
function fingerprints(repository, commits) {
  const entry = new RegExp(String.raw`(\d+) ([^\0]+)\0(.{${(commits[0]?.length ?? 0) / 2}})`, 'gs');
  const tops = commits.map((commit) => `${commit}^{tree}`);

  // One call of git reads all the folders at one depth.
  /** @type {Map<string, { name: string, id: string, isFolder: boolean }[]>} */
  const folders = new Map();
  for (let level = tops.filter((top) => !hashes.has(top)); level.length > 0; ) {
    const listings = readObjects(repository, level).map((tree) =>
      [...tree.toString('latin1').matchAll(entry)].map(([, mode, name = '', id = '']) => ({
        name,
        id: Buffer.from(id, 'latin1').toString('hex'),
        isFolder: mode === '40000',
      })),
    );
    for (const [index, id] of level.entries()) folders.set(id, listings[index] ?? []);
    const below = listings.flat().filter(({ id, isFolder }) => isFolder && !hashes.has(id));
    level = [...new Set(below.map(({ id }) => id))];
  }

  /** @type {(folder: string) => string} */
  const hashOf = (folder) => {
    const known = hashes.get(folder);
    if (known) return known;
    const rows = (folders.get(folder) ?? [])
      .filter(({ name }) => name !== '.npmrc')
      .map(({ name, id, isFolder }) => `${name}\0${isFolder ? hashOf(id) : id}\0`);
    const hash = createHash('sha256').update(rows.join('')).digest('hex');
    hashes.set(folder, hash);
    return hash;
  };
  return tops.map(hashOf);
}
