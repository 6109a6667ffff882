import { createHash } from 'node:crypto';
import { Failure } from '../lifetime.js';
import { ask, commitsIn, readObjects } from './git.js';

// The committed file that says which version of Gatehouse a project last took in. It names the
// version by its contents, which stay the same in a tarball, in a commit and in a rewritten history.

export const RECORD = '.gatehouse.json';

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
  return commits[fingerprints(repository, commits).indexOf(fingerprint)];
}

/**
 * A hash of each commit's top folder, which covers all below it. npm never packs .npmrc, so that
 * is left out.
 *
 * @param {import('./git.js').Repository} repository
 * @param {string[]} commits
 * @returns {string[]}
 */
function fingerprints(repository, commits) {
  const idBytes = (commits[0]?.length ?? 0) / 2;
  const npmrc = new RegExp(String.raw`100644 \.npmrc\0.{${idBytes}}`, 's');
  const trees = commits.map((commit) => `${commit}^{tree}`);
  return readObjects(repository, trees).map((tree) =>
    createHash('sha256').update(tree.toString('latin1').replace(npmrc, ''), 'latin1').digest('hex'),
  );
}
