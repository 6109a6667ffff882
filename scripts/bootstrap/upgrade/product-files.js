import { posix } from 'node:path';
import { isExample, isProducts } from '../ownership.js';
import { withoutExamples } from '../without-examples.js';
import { store, textOf } from './git.js';
import { differingPaths, pathsIn, settle } from './sides.js';

/** @typedef {import('./sides.js').Sides} Sides */

const DEFINITION = 'product/index.ts';
const REGISTRY = 'server/features/registry.ts';

/** An upgrade must not change the brand, the roles or who can sign in, even where they are our defaults. */
const CHOICES = /^(auth\.config\.ts$|public\/|product\/(?!examples\/))/;

/**
 * Keeps each file of the product's that the project has changed or deleted. Pages and examples
 * that it never touched follow the new version, so that they go on building.
 *
 * @param {import('./git.js').Repository} scratch
 * @param {Sides} sides
 * @returns {string[]} The kept files whose default has changed.
 */
export function keepProductFiles(scratch, sides) {
  const { base, project, next } = sides;
  const isTouched = (/** @type {string} */ path) => project.get(path) !== base.get(path);

  // The examples once lived in server/. A project that changed them there keeps them all as they
  // are, since the moved copies would run in place of its own. Removed examples are such a change.
  const takesNoExamples =
    pathsIn(project, 'product/examples/').length === 0 &&
    (pathsIn(base, 'product/examples/').length > 0 ||
      pathsIn(base, 'server/examples/').some(isTouched));
  const hasOwnRegistry =
    project.has(REGISTRY) && (isTouched(REGISTRY) || (takesNoExamples && !project.has(DEFINITION)));

  /** @type {(path: string) => boolean} */
  const isKept = (path) => {
    if (isTouched(path)) return true;
    if (CHOICES.test(path)) return project.has(path);
    if (path === REGISTRY) return hasOwnRegistry;
    if (!isExample(path)) return false;
    // A schema file has to keep up with the migrations.
    if (path.endsWith('.prisma') && project.has(path)) return false;
    return takesNoExamples || isInDeletedExample(sides, path);
  };
  const kept = differingPaths(sides).filter((path) => isProducts(path) && isKept(path));
  const outdated = kept.filter(
    (path) =>
      next.get(path) !== base.get(path) &&
      next.get(path) !== project.get(path) &&
      (project.has(path) || !isExample(path)),
  );
  for (const path of kept) settle(sides, path, project.get(path));

  // A registry of the project's own already lists the examples that it wants.
  const isArriving = next.has(DEFINITION) && !project.has(DEFINITION);
  if (isArriving && (takesNoExamples || hasOwnRegistry))
    next.set(DEFINITION, store(scratch, withoutExamples(textOf(scratch, next.get(DEFINITION)))));
  return outdated;
}

/**
 * @param {Sides} sides
 * @param {string} path
 * @returns {boolean} Whether the project deleted a folder of the examples that this file would be in.
 */
function isInDeletedExample(sides, path) {
  const folder = posix.dirname(path);
  if (!isExample(folder)) return false;
  const [had, has] = [sides.base, sides.project].map((side) => pathsIn(side, `${folder}/`).length);
  return had ? !has : isInDeletedExample(sides, folder);
}
