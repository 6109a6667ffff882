import { type Access, type Authz, coversAction, coversResource, type Role } from '@/lib/authz';

type Policy = {
  authz: Authz;
  roles: readonly Role[];
  abilities: readonly { action: string; resource: string }[];
};

/**
 * Nobody gives out more than they have. Whoever assigns or revokes a role must hold, on every
 * record, all that it grants or denies: a condition may reach further for someone else.
 */
export function mayHandOut(policy: Policy, giver: Access, roleId: string, scope: string): boolean {
  const held = policy.authz.for({ id: '', roles: [roleId] }, { scope }).roles;
  const permissions = policy.roles
    .filter((role) => held.includes(role.id))
    .flatMap((role) => role.permissions);

  return policy.abilities
    .filter(({ action, resource }) =>
      permissions.some(
        (given) => coversAction(given.action, action) && coversResource(given.resource, resource),
      ),
    )
    .every(({ action, resource }) => giver.can(action, resource));
}
