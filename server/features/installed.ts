import { product } from '../product/definition';
import { PRODUCT_FILE } from '../product/mistake';
import type { Feature, ResourcesOf } from './feature';
import * as registry from './registry';

/** Those of the product's definition, and of a registry.ts that the project has kept as its own. */
export const features: readonly Feature[] = [
  ...new Set<Feature>([...registry.features, ...product.features]),
];

export type FeatureResources = ResourcesOf<typeof product.features> & registry.FeatureResources;

export type Named = Pick<Feature, 'resources' | 'navigation'>;

/** For a message about a mistake: what to call the feature, and the file that lists it. */
export function whereIs(feature: Named): { name: string; file: string } {
  const own: readonly Named[] = product.features;
  const [list, file]: [readonly Named[], string] = own.includes(feature)
    ? [own, PRODUCT_FILE]
    : [registry.features, 'server/features/registry.ts'];
  const label = feature.navigation[0]?.label ?? Object.keys(feature.resources)[0];
  return { name: `feature ${list.indexOf(feature) + 1}${label ? ` (${label})` : ''}`, file };
}
