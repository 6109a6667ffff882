import { isDeepStrictEqual } from 'node:util';
import type { Resources } from '@/lib/authz';
import { type Named, whereIs } from '../features/installed';
import { ProductMistake } from '../product/mistake';

/** One definition would replace the other, and keep the grants that were written for it. */
export function requireDistinctNames(features: readonly Named[], builtIn: Resources): void {
  for (const [index, feature] of features.entries()) {
    for (const [type, definition] of Object.entries(feature.resources)) {
      // Two features may well bring the very same type.
      const rival = features
        .slice(0, index)
        .find(
          ({ resources }) =>
            Object.hasOwn(resources, type) && !isDeepStrictEqual(resources[type], definition),
        );
      if (!rival && !Object.hasOwn(builtIn, type)) continue;
      const other = rival ? whereIs(rival).name : 'a built-in resource';
      const { name, file } = whereIs(feature);
      throw new ProductMistake(
        `The resource "${type}" is defined twice: by ${name} in ${file}, and by ${other}. Rename the feature’s.`,
        file,
      );
    }
  }
}
