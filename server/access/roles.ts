import { type Permission, type Role, withInherited } from '@/lib/authz';
import { own } from '@/lib/collections';
import { features } from '../features/installed';
import { product } from '../product/definition';
import { managedPermissions, operatorPermissions } from './account-rules';
import { catalog } from './catalog';

export const ADMIN = 'admin';
export const OPERATOR = 'operator';

const productRoles: readonly Role[] = product.roles.map(({ permissions = [], ...role }) => ({
  ...role,
  permissions: [...permissions, ...fromFeatures(role.id)],
}));

/** The roles that every tenant starts with. */
export const tenantRoles: readonly Role[] = [
  ...productRoles,
  {
    id: ADMIN,
    name: 'Admin',
    description: 'Does everything in the workspace, and assigns roles.',
    inherits: belowAdmin(),
    // Named one by one: a `*` would also reach whatever the platform adds outside the catalog.
    permissions: [
      ...Object.keys(catalog).map((resource) => ({ action: '*', resource })),
      ...fromFeatures('admin'),
    ],
  },
  ...features.flatMap((feature) => feature.roles ?? []),
];

/** Held by an account in every tenant. No tenant can assign them. */
export const platformRoles: readonly Role[] = [
  {
    id: OPERATOR,
    name: 'Operator',
    description: 'Runs the platform, and is an admin of every workspace.',
    inherits: [ADMIN],
    permissions: operatorPermissions,
  },
  {
    id: 'managed',
    name: 'Managed account',
    description:
      'Cannot change their own password, factors, providers or addresses, nor delete their account.',
    permissions: managedPermissions,
  },
];

export function isAssignable(roleId: string): boolean {
  return !platformRoles.some(({ id }) => id === roleId);
}

function fromFeatures(role: string): Permission[] {
  return features.flatMap(({ permissions }) => own(permissions, role) ?? []);
}

/** The product's roles that no other includes. One that denies is left out: it would bind admins too. */
function belowAdmin(): string[] {
  const byId = new Map(productRoles.map((role) => [role.id, role]));
  const granting = productRoles.filter(({ id }) =>
    [...withInherited(byId, [id], undefined).keys()].every((held) =>
      byId.get(held)?.permissions.every(({ effect }) => effect !== 'deny'),
    ),
  );
  const included = granting.flatMap(({ inherits = [] }) => inherits);
  return granting.flatMap(({ id }) => (included.includes(id) ? [] : id)).reverse();
}
