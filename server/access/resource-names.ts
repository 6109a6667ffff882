import { isDeepStrictEqual } from 'node:util';
import type { Resources } from '@/lib/authz';
import type { Feature } from '../features/feature';

type Named = Pick<Feature, 'resources' | 'navigation'>;

/** One definition would replace the other, and keep the grants that were written for it. */
export function requireDistinctNames(features: readonly Named[], builtIn: Resources): void {
  for (const [index, feature] of features.entries()) {
    for (const [type, definition] of Object.entries(feature.resources)) {
      // Two features may well bring the very same type.
      const rival = features
        .slice(0, index)
        .findIndex(
          ({ resources }) =>
            Object.hasOwn(resources, type) && !isDeepStrictEqual(resources[type], definition),
        );
      if (rival < 0 && !Object.hasOwn(builtIn, type)) continue;
      const other = rival < 0 ? 'a built-in resource' : describe(features, rival);
      throw new Error(
        `The resource "${type}" is defined twice: by ${describe(features, index)} in server/features/registry.ts, and by ${other}. Rename the feature’s.`,
      );
    }
  }
}

function describe(features: readonly Named[], index: number): string {
  const label = features[index]?.navigation[0]?.label;
  return `feature ${index + 1}${label ? ` (${label})` : ''}`;
}
