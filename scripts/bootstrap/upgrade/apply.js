import { lstatSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Failure } from '../lifetime.js';
import { ask, commitTree, filesOf, git, gitBytes, identityIn, treeOf } from './git.js';
import { cleanHead, gitPath } from './project.js';

/** @typedef {import('./git.js').Repository} Repository */

/** A failure after which the project is not as it was. */
export class HalfApplied extends Failure {}

/**
 * The only step that changes the project. It commits the merge, or leaves it unfinished as
 * `git merge` does when there are conflicts.
 *
 * @param {import('./base.js').Upgrade} upgrade
 * @param {import('./merge.js').Merged} merged
 * @param {string} theirs The commit of the new version, which becomes the second parent.
 * @param {string} message
 * @returns {void}
 */
export function apply({ project, scratch, head }, { files, conflicts }, theirs, message) {
  // The download may have taken a while.
  if (cleanHead(project) !== head)
    throw new Failure('The project got a new commit meanwhile. Run this again.');
  const before = filesOf(project, head);
  const added = [...files.keys()].filter((path) => !before.has(path));
  const ignored = [...new Set(added.flatMap(withFolders))].filter(
    (path) => !before.has(path) && isFile(join(project.folder, path)),
  );
  if (ignored.length > 0) {
    throw new Failure(
      'The new version would overwrite files that git ignores, as listed above. Move them away first.',
      ignored.join('\n'),
    );
  }

  const tree = treeOf(scratch, files);
  const stages = [...conflicts.values()].flat().flatMap((entry) => entry?.split(' ')[1] ?? []);
  const wanted = [theirs, tree, ...stages, `^${head}`].map((one) => `${one}\n`).join('');
  const pack = gitBytes(scratch, ['pack-objects', '--revs', '--quiet', '--stdout'], wanted);
  git(project, ['index-pack', '--stdin'], pack);

  // `git status` does not show an edit of such a file, and taking back a failure would lose it.
  const unwatched = git(project, ['ls-files', '-v', '-z'])
    .split('\0')
    .flatMap((row) => (/^[a-z] /.test(row) ? row.slice(2) : []));
  if (unwatched.length > 0) {
    throw new Failure(
      'Git is told not to watch the files listed above. Run `git update-index --no-assume-unchanged` on them first.',
      unwatched.join('\n'),
    );
  }

  try {
    git(project, ['read-tree', '-m', '-u', head, tree]);
    // Git only warns of a file that it could not replace or delete.
    const stuck = [...before.keys()].filter(
      (path) => !files.has(path) && isFile(join(project.folder, path)),
    );
    const unwritten = [...stuck, git(project, ['diff', '--name-only'])].join('\n').trim();
    if (unwritten) throw new Failure('The files listed above cannot be written.', unwritten);

    git(project, ['update-ref', 'ORIG_HEAD', head]);
    if (conflicts.size > 0) return leaveUnfinished(project, conflicts, theirs, message);
    const author = { ...project, env: identityIn(project) };
    const commit = commitTree(author, tree, [head, theirs], message);
    git(author, ['update-ref', '-m', 'gatehouse upgrade', 'HEAD', commit, head]);
  } catch (error) {
    if (isRestored(project, added)) throw error;
    const { message: cause, output } = /** @type {Failure} */ (error);
    throw new HalfApplied(
      `${cause} The project is half upgraded: restore it with \`git reset --hard\` and \`git clean -d --force\`.`,
      output,
    );
  }
}

/**
 * @param {Repository} project
 * @param {import('./merge.js').Merged['conflicts']} conflicts
 * @param {string} theirs
 * @param {string} message
 * @returns {void}
 */
function leaveUnfinished(project, conflicts, theirs, message) {
  const rows = [...conflicts].flatMap(([path, entries]) => [
    `0 ${'0'.repeat(theirs.length)}\t${path}\0`,
    ...entries.map((entry, index) => (entry ? `${entry} ${index + 1}\t${path}\0` : '')),
  ]);
  git(project, ['update-index', '-z', '--index-info'], rows.join(''));
  writeFileSync(gitPath(project, 'MERGE_MSG'), `${message}\n`);
  writeFileSync(gitPath(project, 'MERGE_HEAD'), `${theirs}\n`);
}

/**
 * Takes back a failed attempt.
 *
 * @param {Repository} project
 * @param {string[]} added
 * @returns {boolean} Whether that worked.
 */
function isRestored(project, added) {
  for (const path of added) {
    try {
      rmSync(join(project.folder, path), { force: true });
      // Ends at the first folder that is not empty.
      for (let up = dirname(path); up !== '.'; up = dirname(up))
        rmdirSync(join(project.folder, up));
    } catch {}
  }
  ask(project, ['read-tree', '--reset', '-u', 'HEAD']);
  return ask(project, ['status', '--porcelain', '--untracked-files=normal']) === '';
}

/**
 * @param {string} path
 * @returns {string[]} The path, and each folder that it is in.
 */
function withFolders(path) {
  return path === '.' ? [] : [path, ...withFolders(dirname(path))];
}

/**
 * @param {string} path
 * @returns {boolean} True of a link too.
 */
function isFile(path) {
  try {
    return !lstatSync(path).isDirectory();
  } catch {
    return false;
  }
}
