import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { importsOf, sourceAt } from './imports.js';
import { Failure } from './lifetime.js';

// Gatehouse loads the product's definition and auth.config.ts as it starts up itself. If they
// imported the rest of it, each would wait for the other, and fail somewhere far from the cause.

const LATE = 'import it inside the function that needs it, with `await import(…)`';

/** @type {Record<string, string>} */
const CURES = {
  'gatehouse/server': `Import from @/gatehouse/product, or ${LATE}.`,
  'gatehouse/next': 'Keep pages and actions out of the files that the definition imports.',
  'gatehouse/react': "Give a view as a function: views: { team: () => import('./team-view') }.",
};

/**
 * @param {string} root
 * @returns {void}
 */
export function checkDefinitionImports(root) {
  walk(root, ['product/index.ts'], new Set());
  walk(root, ['auth.config.ts'], new Set());
}

/**
 * @param {string} root
 * @param {string[]} chain From the file that Gatehouse loads to the one to read.
 * @param {Set<string>} seen
 * @returns {void}
 */
function walk(root, chain, seen) {
  const [start = '', file = ''] = [chain[0], chain.at(-1)];
  if (seen.has(file) || !existsSync(join(root, file))) return;
  seen.add(file);
  /** @type {(path: string) => boolean | undefined} */
  const isFile = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.isFile();

  for (const { name, path, kind } of importsOf(file, readFileSync(join(root, file), 'utf8'))) {
    if (kind !== 'value') continue;
    const target = path.startsWith('product') ? sourceAt(path, isFile) : undefined;
    const isCircular = target === start || (path === 'auth.config' && start !== 'auth.config.ts');
    const cure = isCircular ? `Move what it needs to another file, or ${LATE}.` : CURES[path];
    if (cure) {
      const route = chain.length > 1 ? `, and is loaded by ${chain.slice(0, -1).join(' → ')}` : '';
      throw new Failure(
        `${file}: It imports ${name}${route}. That cannot be used while the product is being defined. ${cure}`,
      );
    }
    if (target) walk(root, [...chain, target], seen);
  }
}
