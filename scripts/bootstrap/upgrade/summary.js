import { isExample, isProducts } from '../ownership.js';
import { migrationsIn } from './migrations.js';
import { RECORD } from './record.js';

/**
 * @typedef {object} Outcome
 * @property {string} name The new version's.
 * @property {string} origin The base's.
 * @property {string} head The commit before the upgrade.
 * @property {string} theirs The commit of the new version.
 * @property {import('./sides.js').Sides} original
 * @property {import('./merge.js').Merged} merged
 * @property {string[]} kept The product's files that stayed, though their default changed.
 * @property {string[]} trimmed The migrations that lost statements about the examples.
 * @property {string[]} dependencies
 * @property {boolean} needsInstall
 */

const MAX_LISTED = 20;

/**
 * @param {Outcome} outcome
 * @returns {string}
 */
export function summary(outcome) {
  const { name, origin, head, theirs, original, merged, kept, dependencies } = outcome;
  const [before, { files: after, conflicts }] = [original.project, merged];
  const changed = [...new Set([...before.keys(), ...after.keys()])]
    .filter((path) => path !== RECORD && before.get(path) !== after.get(path))
    .sort();
  /** @type {(path: string) => string} */
  const fate = (path) => (!before.has(path) ? 'added' : after.has(path) ? 'changed' : 'deleted');
  const counts = ['added', 'changed', 'deleted'].map(
    (word) => `${changed.filter((path) => fate(path) === word).length} ${word}`,
  );
  const followed = changed.filter((path) => isProducts(path) && !isExample(path));
  const examples = changed.filter(isExample).length;

  return [
    `${conflicts.size > 0 ? 'Began the upgrade' : 'Upgraded'} to ${name}.`,
    `Base: ${origin}.`,
    `Files: ${counts.join(', ')}.`,
    ...section('New migrations, which the next start applies:', migrationLines(outcome)),
    ...section('Dependencies:', dependencies),
    ...section('Product files that you had not changed:', [
      ...followed.map((path) => `${path}: ${fate(path)}`),
      ...(examples > 0 ? [`the examples: ${examples} of their files`] : []),
    ]),
    ...section(
      `Your files, left alone though the default has changed (\`git show ${theirs.slice(0, 7)}:<file>\` shows it):`,
      kept
        .toSorted((a, b) => Number(isExample(a)) - Number(isExample(b)))
        .map((path) => (original.next.has(path) ? path : `${path}: no longer has a default`)),
    ),
    ...section('Conflicts:', [...conflicts].map(conflictLine), Infinity),
    '',
    ...(outcome.needsInstall
      ? [
          'You and Gatehouse both changed packages. Run `npm install`, and commit package-lock.json if it changes.',
        ]
      : []),
    ...(conflicts.size > 0
      ? [
          'To finish: edit each conflict, `git add` it, then `git commit`. To give up: `git merge --abort`.',
        ]
      : [`The merge is committed. To undo it: \`git reset --hard ${head.slice(0, 7)}\`.`]),
    'Before you deploy, run `npm run check` and `npm test`, and back up the database.',
  ].join('\n');
}

/**
 * @param {Outcome} outcome
 * @returns {string[]}
 */
function migrationLines({ original, merged, trimmed }) {
  const lastOwn = migrationsIn(original.project).findLast((path) => !original.base.has(path)) ?? '';
  return migrationsIn(merged.files)
    .filter((path) => !original.project.has(path))
    .map((path) => {
      const notes = [
        ...(path < lastOwn ? ['dated before one of yours'] : []),
        ...(trimmed.includes(path) ? ['without its statements about the removed examples'] : []),
      ];
      return `${path.split('/')[2]}${notes.length > 0 ? ` (${notes.join('; ')})` : ''}`;
    });
}

/**
 * @param {[string, (string | undefined)[]]} conflict
 * @returns {string}
 */
function conflictLine([path, [base, project, next]]) {
  if (project && next) return `${path}: you and Gatehouse both ${base ? 'changed' : 'added'} it`;
  if (base && project) return `${path}: you changed it, and Gatehouse deleted it`;
  if (base && next) return `${path}: you deleted it, and Gatehouse changed it`;
  return `${path}: you and Gatehouse put it in different places`;
}

/**
 * @param {string} heading
 * @param {string[]} lines
 * @param {number} [limit]
 * @returns {string[]}
 */
function section(heading, lines, limit = MAX_LISTED) {
  if (lines.length === 0) return [];
  const more = lines.length > limit ? [`and ${lines.length - limit} more`] : [];
  return ['', heading, ...[...lines.slice(0, limit), ...more].map((line) => `  ${line}`)];
}
