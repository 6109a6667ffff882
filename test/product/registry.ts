// In place of server/features/registry.ts, where a project may list features of its own.
import type { Feature } from '@/server/features/feature';

export const features: readonly Feature[] = [];

export type FeatureResources = unknown;
