import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../scripts/bootstrap/checkout.js';
import { sourceFiles } from './suites.ts';

const CACHES = join(ROOT, '.cache', 'vitest');
const KEPT_MS = 60 * 60 * 1000;

/**
 * Where Vitest keeps compiled modules, for its other projects and for the next run. It notices a
 * change in a file, but not that an import now leads elsewhere, so each set of files has a folder.
 */
export function transformCache(): string {
  const paths = sourceFiles().filter((path) => !/\.(test|spec)\.|\/generated\//.test(path));
  const name = createHash('sha256').update(paths.sort().join()).digest('hex').slice(0, 16);
  mkdirSync(join(CACHES, name), { recursive: true });

  for (const other of readdirSync(CACHES).filter((one) => one !== name)) {
    const { mtimeMs = 0 } = statSync(join(CACHES, other), { throwIfNoEntry: false }) ?? {};
    if (Date.now() - mtimeMs > KEPT_MS)
      rmSync(join(CACHES, other), { recursive: true, force: true });
  }
  return join(CACHES, name);
}
