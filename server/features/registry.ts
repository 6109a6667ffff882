// Features are listed in product/index.ts. A project that listed them here keeps its own copy of
// this file, and gets the features of both lists.
import { product } from '../product/definition';
import type { Feature, ResourcesOf } from './feature';

type Type = keyof FeatureResources & string;

type Listed = Omit<Feature<Type>, 'navigation'> & {
  navigation: readonly { label: string; segment: string; resource: Type }[];
};

/** @deprecated List features in product/index.ts. */
export const features = product.features as readonly Feature[] as readonly Listed[];

/** @deprecated List features in product/index.ts. */
export type FeatureResources = ResourcesOf<typeof product.features>;
