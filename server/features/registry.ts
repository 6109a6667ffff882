// Features are listed in product/index.ts. A project that listed them here keeps its own copy of
// this file, and gets the features of both lists.
import { product } from '../product/definition';
import type { Feature, ResourcesOf } from './feature';

/** @deprecated List features in product/index.ts. */
export const features: readonly Feature[] = product.features;

/** @deprecated List features in product/index.ts. */
export type FeatureResources = ResourcesOf<typeof product.features>;
