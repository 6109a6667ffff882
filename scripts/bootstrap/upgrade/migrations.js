import { Failure } from '../lifetime.js';
import { isExample } from '../ownership.js';
import { store, textOf, textsOf } from './git.js';
import { effectsOf, statementsOf, touches } from './sql.js';

/** @typedef {import('./git.js').Repository} Repository */
/** @typedef {import('./git.js').Files} Files */
/** @typedef {import('./sides.js').Sides} Sides */

/**
 * @param {Files} files
 * @returns {string[]} Their paths, in the order in which a new database runs them.
 */
export function migrationsIn(files) {
  return [...files.keys()]
    .filter((path) => /^prisma\/migrations\/[^/]+\/migration\.sql$/.test(path))
    .sort();
}

/**
 * @param {Sides} sides
 * @returns {string[]} The migrations that the upgrade brings.
 */
export function newMigrations({ base, project, next }) {
  return migrationsIn(next).filter((path) => !base.has(path) && !project.has(path));
}

/**
 * Comments out, in the new migrations, what they do to the tables of examples that the project
 * does not have. No database of the project's has run them yet.
 *
 * @param {Repository} scratch
 * @param {Sides} sides
 * @param {Sides} original The sides before any rule changed them.
 * @returns {string[]} The migrations that it changed.
 */
export function skipRemovedTables(scratch, sides, original) {
  const schemas = [...original.base, ...original.next]
    .filter(([path]) => isExample(path) && path.endsWith('.prisma'))
    .filter(([path]) => !original.project.has(path) && !sides.next.has(path))
    .map(([, entry]) => entry);
  const gone = textsOf(scratch, schemas).flatMap(
    (text) => text.match(/(?<=^(model|enum) )\w+/gm) ?? [],
  );
  if (gone.length === 0) return [];

  /** @type {(statement: string) => string} */
  const commentedOut = (statement) =>
    `\n\n-- Left out by \`gatehouse upgrade\`, since this project has removed the examples:\n${statement.trim().replace(/^(?!--)/gm, '-- ')}\n`;
  const changed = [];
  for (const path of newMigrations(sides)) {
    const statements = statementsOf(textOf(scratch, sides.next.get(path)));
    if (!statements.some((one) => touches(one, gone))) continue;
    const sql = statements.map((one) => (touches(one, gone) ? commentedOut(one) : one));
    sides.next.set(path, store(scratch, sql.join('').trimStart()));
    changed.push(path);
  }
  return changed;
}

/**
 * Refuses new migrations that make a table, enum or column which the project's own have made. They
 * would fail on the next start, with the database half migrated.
 *
 * @param {Repository} scratch
 * @param {Sides} sides
 * @returns {void}
 */
export function refuseClashes(scratch, sides) {
  const [present, added] = [migrationsIn(sides.project), newMigrations(sides)];
  if (added.length === 0) return;
  const all = [...present, ...added];
  const entries = all.map((path) => sides.project.get(path) ?? sides.next.get(path));
  const texts = textsOf(scratch, entries);
  const effects = new Map(
    all.map((path, at) => [path, statementsOf(texts[at] ?? '').map(effectsOf)]),
  );

  const clashes = new Set();
  // A database in use runs the new ones last, and a new database runs all by name.
  for (const order of [all, all.toSorted()]) {
    /** @type {Map<string, string>} */
    const makers = new Map();
    for (const path of order) {
      for (const { made, removed } of effects.get(path) ?? []) {
        for (const name of makers.keys())
          if (removed.some((one) => `${name}.`.startsWith(`${one}.`))) makers.delete(name);
        for (const name of made) {
          const both = [makers.get(name) ?? path, path];
          const [own, ours] = [present, added].map((list) =>
            both.find((one) => list.includes(one)),
          );
          if (own && ours && !sides.base.has(own))
            clashes.add(`${name}: made by ${own} and ${ours}`);
          makers.set(name, path);
        }
      }
    }
  }
  if (clashes.size === 0) return;
  throw new Failure(
    'The new version makes a table, enum or column that yours already has, as listed above. Rename yours first, as docs/upgrading.md describes.',
    [...clashes].join('\n'),
  );
}
