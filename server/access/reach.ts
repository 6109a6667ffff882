import { type Plan, type PrismaWhere, type PrismaWhereOptions, toPrismaWhere } from '@/lib/authz';
import type { ActionOn, ResourceType } from '@/lib/permissions';
import { delegateOf, fieldOf } from '../database/models';
import type { Actor } from './actor';
import { inForce } from './store/subject';

/**
 * The `where` for the rows that the actor may act on, for a query written by hand. It hides no
 * field, which a guarded model does. The tenant is outside the policy's part, so no policy widens it.
 */
export function reach<Type extends ResourceType>(
  actor: Actor,
  action: ActionOn<Type>,
  type: Type,
): { AND: PrismaWhere[] } {
  return { AND: [{ tenantId: actor.tenant.id }, whereOf(actor, actor.access.plan(action, type))] };
}

/** `toPrismaWhere` for the app's models. */
export function whereOf(
  { subject, tenant }: Pick<Actor, 'subject' | 'tenant'>,
  plan: Plan,
  onResidual?: () => void,
): PrismaWhere {
  const assigned: PrismaWhereOptions['assigned'] = ({ resource, attribute, roles }) => {
    const isHeld = {
      assignments: {
        some: { tenantId: tenant.id, userId: subject.id, roleId: { in: roles }, ...inForce() },
      },
    };
    if (resource === 'location' && attribute === 'id') return isHeld;
    const relation = attribute.replace(/Id$/, '');
    return fieldOf(resource, relation)?.type === 'Location'
      ? { [relation]: { is: isHeld } }
      : undefined;
  };
  return toPrismaWhere(plan, {
    fields: (resource) => delegateOf(resource)?.fields,
    assigned,
    onResidual,
  });
}
