import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '@/scripts/bootstrap/checkout.js';
import { filesIn } from './files';

/** Gatehouse's specs are the fault suite and those that import support/gatehouse. */
export function isGatehouseSpec(path: string, root: string = ROOT): boolean {
  if (path.startsWith('e2e/faults/')) return true;
  const text = readFileSync(join(root, path), 'utf8');
  return path.startsWith('e2e/') && /from '[./]+\/support\/gatehouse'/.test(text);
}

/** In product/, a `.test.ts` file is Vitest's. */
export const findSpecs = (): string[] => [
  ...filesIn('e2e').filter((path) => /\.(spec|test)\.[cm]?[jt]sx?$/.test(path)),
  ...filesIn('product').filter((path) => /\.spec\.[cm]?[jt]sx?$/.test(path)),
];
