import { isDeepStrictEqual } from 'node:util';
import { store, textsOf } from './git.js';
import { settle } from './sides.js';

// package.json and its lock file are merged by key. By line, any two neighbours would conflict.

/** @typedef {import('./sides.js').Sides} Sides */
/** @typedef {Record<string, unknown>} Json */
/** @typedef {(keys: string[], project: unknown, next: unknown) => unknown} Decide */

const [MANIFEST, LOCK] = ['package.json', 'package-lock.json'];

/** These describe the product, so its own value wins. */
const DESCRIPTIVE = ['name', 'version', 'description', 'license', 'private'];

const DEPENDENCIES = /^(d|devD|optionalD|peerD)ependencies$/;

/**
 * @param {import('./git.js').Repository} scratch
 * @param {Sides} sides
 * @returns {boolean} Whether both sides changed what is installed, so that npm has to check the result.
 */
export function mergePackages(scratch, sides) {
  const storeJson = (/** @type {unknown} */ json) =>
    store(scratch, `${JSON.stringify(json, null, 2)}\n`);

  const manifests = versionsOf(scratch, sides, MANIFEST);
  if (manifests) {
    // A value that cannot be decided stays different on each side, and git marks just that line.
    for (const side of /** @type {const} */ (['base', 'project', 'next'])) {
      /** @type {Decide} */
      const decide = (keys, project, next) =>
        decideManifest(keys, project, next, keys.reduce(valueAt, manifests[side]));
      sides[side].set(MANIFEST, storeJson(mergeJson(manifests, [], decide)));
    }
  }

  const locks = versionsOf(scratch, sides, LOCK);
  if (!locks) return false;
  settle(sides, LOCK, storeJson(mergeJson(locks, [], decideLock)));
  const installed = (/** @type {Json} */ { packages }) => {
    const { '': root = {}, ...rest } = /** @type {Record<string, Json>} */ (packages ?? {});
    return [dependenciesOf(root), rest];
  };
  return [locks.project, locks.next].every(
    (lock) => !isDeepStrictEqual(installed(lock), installed(locks.base)),
  );
}

/**
 * @param {import('./git.js').Repository} scratch
 * @param {import('./git.js').Files} before
 * @param {import('./git.js').Files} after
 * @returns {string[]} A line for each dependency that differs.
 */
export function changedDependencies(scratch, before, after) {
  const texts = textsOf(scratch, [before.get(MANIFEST), after.get(MANIFEST)]);
  const [from = {}, to = {}] = texts.map((text) => dependenciesOf(parsed(text) ?? {}));
  return Object.keys({ ...from, ...to })
    .filter((name) => from[name] !== to[name])
    .sort()
    .map((name) => `${name}: ${from[name] ?? 'none'} → ${to[name] ?? 'none'}`);
}

/**
 * @param {string} a A version, or a range that starts at one.
 * @param {string} b
 * @returns {number} Below zero if `a` is the older. What follows the three numbers is not compared.
 */
export function compareVersions(a, b) {
  const [first = '', second = ''] = [a, b].map((one) => one.match(/\d+(\.\d+){0,2}/)?.[0]);
  return first.localeCompare(second, 'en', { numeric: true });
}

/**
 * @param {string[]} keys
 * @param {unknown} project
 * @param {unknown} next
 * @param {unknown} otherwise
 * @returns {unknown} The value for a key that both sides changed.
 */
function decideManifest([section = ''], project, next, otherwise) {
  if (DESCRIPTIVE.includes(section)) return project;
  if (!DEPENDENCIES.test(section)) return otherwise;
  // One side no longer needs the package. What the other did to it is what is left to keep.
  if (next === undefined || project === undefined) return project;
  const [a, b] = [project, next].map((range) => String(range).match(/^\^(0\.\d+|\d+)/)?.[1]);
  if (!a || a !== b) return otherwise;
  return compareVersions(String(project), String(next)) > 0 ? project : next;
}

/** @type {Decide} */
function decideLock(keys, project, next) {
  const [section, path, ...inRoot] = keys;
  if (section !== 'packages') return decideManifest(keys, project, next, next);
  if (path === '') return decideManifest(inRoot, project, next, next);
  if (next === undefined || project === undefined) return project;
  const [a = '', b = ''] = [project, next].map((entry) => String(valueAt(entry, 'version')));
  return compareVersions(a, b) > 0 ? project : next;
}

/**
 * @param {import('./sides.js').Sides<unknown>} values
 * @param {string[]} keys Where they are in the file.
 * @param {Decide} decide
 * @returns {unknown}
 */
function mergeJson({ base, project, next }, keys, decide) {
  // A base from the project's own history has the project's name, which ours would then replace.
  if (['name', 'packages//name'].includes(keys.join('/'))) return project;
  // A locked package's version, checksum and dependencies belong together.
  const isLockedPackage = keys[0] === 'packages' && keys.length === 2 && keys[1] !== '';
  if (!isObject(project) || !isObject(next) || isLockedPackage) {
    if (isDeepStrictEqual(base, project)) return next;
    if (isDeepStrictEqual(base, next) || isDeepStrictEqual(project, next)) return project;
    return decide(keys, project, next);
  }

  const names = Object.keys(next);
  Object.keys(project).forEach((name, index, all) => {
    if (!Object.hasOwn(next, name)) names.splice(names.indexOf(all[index - 1] ?? '') + 1, 0, name);
  });
  // As npm sorts them.
  if (keys.join() === 'packages' || DEPENDENCIES.test(keys.at(-1) ?? ''))
    names.sort(new Intl.Collator('en').compare);
  return Object.fromEntries(
    names.map((name) => {
      const values = { base: valueAt(base, name), project: project[name], next: next[name] };
      return [name, mergeJson(values, [...keys, name], decide)];
    }),
  );
}

/**
 * @param {import('./git.js').Repository} scratch
 * @param {Sides} sides
 * @param {string} path
 * @returns {import('./sides.js').Sides<Json> | undefined} None where git needs no help, or can get none.
 */
function versionsOf(scratch, sides, path) {
  const entries = [sides.base, sides.project, sides.next].map((side) => side.get(path));
  if (entries[0] === entries[2]) return undefined;
  const [base, project, next] = textsOf(scratch, entries).map(parsed);
  return base && project && next && { base, project, next };
}

/**
 * @param {Json} manifest
 * @returns {Json}
 */
function dependenciesOf(manifest) {
  const sections = Object.keys(manifest).filter((key) => DEPENDENCIES.test(key));
  return Object.assign({}, ...sections.map((key) => manifest[key]));
}

/**
 * @param {string} text
 * @returns {Json | undefined}
 */
function parsed(text) {
  try {
    const json = JSON.parse(text);
    return isObject(json) ? json : undefined;
  } catch {
    return undefined;
  }
}

/**
 * @param {unknown} json
 * @param {string} key
 * @returns {unknown}
 */
function valueAt(json, key) {
  return isObject(json) ? json[key] : undefined;
}

/**
 * @param {unknown} value
 * @returns {value is Json}
 */
function isObject(value) {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
