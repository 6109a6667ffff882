import { type PrismaWhere, toPrismaWhere } from '@/lib/authz';
import type { ActionOn, ResourceType } from '@/lib/permissions';
import type { Actor } from './actor';

/**
 * The `where` for the rows that the actor may act on. The tenant is outside the policy's part,
 * so no policy can widen it. `required` lists the attributes whose columns are not nullable.
 */
export function reach<Type extends ResourceType>(
  actor: Actor,
  action: ActionOn<Type>,
  type: Type,
  required: readonly string[] = [],
): { AND: PrismaWhere[] } {
  const allowed = toPrismaWhere(actor.access.plan(action, type), { required });
  return { AND: [{ tenantId: actor.tenant.id }, allowed] };
}
