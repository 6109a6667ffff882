/**
 * The three sides of a merge. Each rule of an upgrade rewrites them before git merges what is left.
 *
 * @template [Side=import('./git.js').Files]
 * @typedef {{ base: Side, project: Side, next: Side }} Sides
 */

/**
 * @param {Sides} sides
 * @returns {string[]} Each path that is not the same on all three.
 */
export function differingPaths({ base, project, next }) {
  return [...new Set([...base.keys(), ...project.keys(), ...next.keys()])]
    .filter((path) => base.get(path) !== project.get(path) || base.get(path) !== next.get(path))
    .sort();
}

/**
 * @param {Sides} sides
 * @param {string} path
 * @returns {boolean} Whether the project and the new version both edited this file.
 */
export function isEditedTwice({ base, project, next }, path) {
  const entries = [base, project, next].map((side) => side.get(path));
  return entries.every(Boolean) && new Set(entries).size === 3;
}

/**
 * Decides a path, which leaves git nothing to merge there.
 *
 * @param {Sides} sides
 * @param {string} path
 * @param {string | undefined} entry None for a file that should not exist.
 * @returns {void}
 */
export function settle(sides, path, entry) {
  for (const side of Object.values(sides)) {
    if (entry) side.set(path, entry);
    else side.delete(path);
  }
}

/**
 * @param {import('./git.js').Files} files
 * @param {string} folder With its last slash.
 * @returns {string[]}
 */
export function pathsIn(files, folder) {
  return [...files.keys()].filter((path) => path.startsWith(folder));
}
