import { withoutExamples } from '../bootstrap/without-examples.js';
import type { Tree } from './tree';

/** The files in which a product lists its features. */
const LISTS = ['product/index.ts', 'server/features/registry.ts'];

/** The new text of each file that changes. */
export function editsOutside({ kept }: Tree): Map<string, string> {
  return new Map(
    LISTS.flatMap((file) => {
      const before = kept.get(file) ?? '';
      const after = withoutExamples(before);
      return after === before ? [] : [[file, after] as const];
    }),
  );
}
