import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, unlessCurrent } from './checkout.js';
import { npm, prisma } from './children.js';
import { step } from './progress.js';

/** @typedef {Record<string, { version?: string, optional?: boolean }>} Packages */

const LOCK_FILE = join(ROOT, 'package-lock.json');

/** @returns {Promise<void>} */
export async function installPackages() {
  if (isInstalled()) return;
  // The build needs the development packages, whatever NODE_ENV says.
  await step('Installing packages', () => npm(['ci', '--include=dev', '--no-audit', '--no-fund']));
}

/** @returns {Promise<void>} */
export function generateClient() {
  const schema = join(ROOT, 'prisma', 'schema');
  const inputs = [LOCK_FILE, ...readdirSync(schema).map((file) => join(schema, file))];
  return unlessCurrent(join(ROOT, 'server', 'database', 'generated', '.inputs'), inputs, () =>
    step('Generating the database client', () => prisma(['generate'])),
  );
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
