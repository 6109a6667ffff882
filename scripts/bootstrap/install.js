import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, unlessCurrent } from './checkout.js';
import { npm, prisma } from './children.js';
import { Failure } from './lifetime.js';
import { step } from './progress.js';

/** @typedef {Record<string, { version?: string, optional?: boolean }>} Packages */

const LOCK_FILE = join(ROOT, 'package-lock.json');
const COMPOSER = join(ROOT, 'scripts', 'schema');

export const SCHEMA = join(ROOT, 'prisma', 'schema');
export const COMPOSED = join(ROOT, 'prisma', 'composed');

/** @returns {Promise<void>} */
export async function installPackages() {
  if (isInstalled()) return;
  // The build needs the development packages, whatever NODE_ENV says.
  await step('Installing packages', () => npm(['ci', '--include=dev', '--no-audit', '--no-fund']));
}

/** @returns {Promise<void>} */
export function generateClient() {
  const inputs = [
    LOCK_FILE,
    ...schemaFiles(SCHEMA),
    ...readdirSync(COMPOSER).map((file) => join(COMPOSER, file)),
  ];
  return unlessCurrent(join(ROOT, 'server', 'database', 'generated', '.inputs'), inputs, () =>
    step('Generating the database client', () => prisma(['generate']).catch(blameOriginals)),
  );
}

/**
 * The files that Prisma reads in a folder and those below it.
 *
 * @param {string} folder
 * @returns {string[]}
 */
export function schemaFiles(folder) {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((name) => join(folder, name))
    .filter((path) => path.endsWith('.prisma') && existsSync(path))
    .sort();
}

/**
 * A composed file has its original's name and line numbers, and the original is the one to edit.
 *
 * @param {unknown} error
 * @returns {never}
 */
function blameOriginals(error) {
  if (error instanceof Failure)
    error.output = error.output.replace(/(?<=prisma[\\/])composed(?=[\\/])/g, 'schema');
  throw error;
}

/**
 * npm lists what it installed when it finishes, so this also trusts an install made by hand.
 *
 * @returns {boolean}
 */
function isInstalled() {
  const receipt = join(ROOT, 'node_modules', '.package-lock.json');
  if (!existsSync(receipt)) return false;
  const installed = packagesIn(receipt);
  return Object.entries(packagesIn(LOCK_FILE)).every(
    ([path, wanted]) =>
      path === '' || wanted.optional || installed[path]?.version === wanted.version,
  );
}

/**
 * @param {string} file
 * @returns {Packages}
 */
function packagesIn(file) {
  return JSON.parse(readFileSync(file, 'utf8')).packages;
}
