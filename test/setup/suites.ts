import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { filesIn } from '../../e2e/support/files.ts';
import { ROOT } from '../../scripts/bootstrap/checkout.js';
import { isProducts } from '../../scripts/bootstrap/ownership.js';
import { LAYERS, partOfServer } from '../../scripts/lint/layers.ts';

export type Suite = 'product' | 'real-product' | 'alone' | 'commands' | 'database' | 'pure';

/** These run against the project's own product, and all others against the one in test/product. */
export const REAL_PRODUCT: readonly string[] = ['product', 'real-product'];

const FOLDERS = 'app components gatehouse lib prisma product scripts server test'.split(' ');

let tests: [path: string, suite: Suite][] | undefined;

export const sourceFiles = (): string[] => FOLDERS.flatMap((folder) => filesIn(folder));

/** Which of Vitest's projects runs a test file. */
export function suiteOf(path: string, text: string): Suite {
  if (path.startsWith('test/real-product/')) return 'real-product';
  // A folder of server/ that is none of our layers is one that the project has added.
  const inServer = partOfServer(path);
  const isAdded = inServer ? !LAYERS.includes(inServer) : path.startsWith('app/');
  if (isAdded || isProducts(path) || /^(import .*|\}) from '@\/gatehouse\/testing';$/m.test(text))
    return 'product';

  if (path.includes('.test-d.')) return 'pure';
  // What a file mocks would outlast it, so it gets a process of its own.
  if (/\bvi\.(mock|doMock|stubGlobal|resetModules)\(/.test(text)) return 'alone';
  if (path.startsWith('scripts/')) return 'commands';
  return /^lib\/(?!authz\/filters\/)/.test(path) ? 'pure' : 'database';
}

/** Every test file of a suite. Those named `.test-d.ts` test types. */
export function testsOf(suite: Suite): string[] {
  tests ??= sourceFiles()
    .filter((path) => /\.test(-d)?\.tsx?$/.test(path))
    .map((path) => [path, suiteOf(path, readFileSync(join(ROOT, path), 'utf8'))]);
  return tests.flatMap(([path, its]) => (its === suite ? path : []));
}

/** Those that are slow as a whole. Vitest would load each, and make its database, only to skip it. */
export function slowFiles(): string[] {
  return sourceFiles().filter(
    (path) =>
      path.endsWith('.test.ts') &&
      readFileSync(join(ROOT, path), 'utf8').startsWith('/** @module-tag slow */'),
  );
}
