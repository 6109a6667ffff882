import type { ResourceDefinition, Resources } from '@/lib/authz';
import { own } from '@/lib/collections';
import type { ActionOn, ResourceType } from '@/lib/permissions';
import { type FeatureResources, features } from '../features/installed';

export const builtInResources = {
  member: { attributes: {}, actions: ['read', 'invite', 'update', 'suspend', 'remove', 'inspect'] },
  role: { attributes: {}, actions: ['read', 'edit', 'assign', 'revoke', 'delegate'] },
  policy: { attributes: {}, actions: ['read', 'edit'] },
  securitySetting: { attributes: {}, actions: ['read', 'update'] },
  decision: { attributes: {}, actions: ['evaluate'] },
  auditLog: { attributes: {}, actions: ['read'] },
  apiKey: {
    attributes: { makerId: 'string' },
    required: ['makerId'],
    actions: ['read', 'create', 'revoke'],
  },
} as const satisfies Resources;

/** Every resource of a tenant, with what can be done to it. */
export const catalog: FeatureResources & typeof builtInResources = Object.assign(
  {},
  ...features.map((feature) => feature.resources),
  builtInResources,
);

declare module '@/lib/permissions' {
  interface Registered {
    resources: typeof catalog;
  }
}

export type Ability = { action: ActionOn<ResourceType>; resource: ResourceType };

/** Each action on each resource. */
export const abilities = abilitiesOf(catalog) as readonly Ability[];

export function abilitiesOf(resources: Resources = {}): { action: string; resource: string }[] {
  return Object.entries(resources).flatMap(([resource, { actions = [] }]) =>
    actions.map((action) => ({ action, resource })),
  );
}

export function definitionOf(type: string): ResourceDefinition {
  const all: Resources = catalog;
  return own(all, type) ?? {};
}
