import { lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { commitTree, git, store, treeOf } from './git.js';
import { differingPaths } from './sides.js';

/**
 * @typedef {object} Merged
 * @property {import('./git.js').Files} files Those in conflict have git's markers.
 * @property {Map<string, (string | undefined)[]>} conflicts The base's, the project's and the new version's entry.
 */

/**
 * Lets git merge the sides in the scratch repository, so that it follows a file that was moved.
 *
 * @param {import('./git.js').Repository} scratch
 * @param {import('./sides.js').Sides} sides
 * @returns {Merged}
 */
export function merge(scratch, sides) {
  // What is the same on all sides need not be checked out.
  const open = new Set(differingPaths(sides));
  /** @type {(side: import('./git.js').Files, parents: string[]) => string} */
  const commit = (side, parents) => {
    const tree = treeOf(scratch, new Map([...side].filter(([path]) => open.has(path))));
    return commitTree(scratch, tree, parents, 'One side');
  };
  const base = commit(sides.base, []);
  git(scratch, ['update-ref', 'refs/tags/gatehouse', commit(sides.next, [base])]);
  git(scratch, ['update-ref', 'HEAD', commit(sides.project, [base])]);
  git(scratch, ['reset', '--hard', '--quiet']);
  // Or git would move a project's own file along with a folder of ours.
  git(scratch, ['config', 'merge.directoryRenames', 'false']);
  try {
    git(scratch, ['merge', '--no-commit', '--no-ff', 'gatehouse']);
  } catch (error) {
    if (!git(scratch, ['ls-files', '--unmerged'])) throw error;
  }

  const files = new Map([...sides.project].filter(([path]) => !open.has(path)));
  /** @type {Merged['conflicts']} */
  const conflicts = new Map();
  const rows = git(scratch, ['ls-files', '--stage', '-z']).matchAll(/(\d+ \w+) (\d)\t([^\0]+)\0/g);
  for (const [, entry = '', stage, path = ''] of rows) {
    if (stage === '0') files.set(path, entry);
    else conflicts.set(path, (conflicts.get(path) ?? Array(3)).with(Number(stage) - 1, entry));
  }
  for (const [path, [, project, next]] of conflicts) {
    const [file, entry] = [join(scratch.folder, path), project ?? next];
    const isMarked = entry && lstatSync(file, { throwIfNoEntry: false })?.isFile();
    if (isMarked) files.set(path, store(scratch, readFileSync(file), entry.split(' ')[0]));
    else if (entry) files.set(path, entry);
  }
  return { files, conflicts };
}
