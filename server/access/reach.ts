import { type PrismaWhere, type ResourceDefinition, toPrismaWhere } from '@/lib/authz';
import type { ActionOn, ResourceType } from '@/lib/permissions';
import type { Actor } from './actor';
import { catalog } from './catalog';

/**
 * The `where` for the rows that the actor may act on. The tenant is outside the policy's part,
 * so no policy can widen it.
 */
export function reach<Type extends ResourceType>(
  actor: Actor,
  action: ActionOn<Type>,
  type: Type,
): { AND: PrismaWhere[] } {
  const { required }: ResourceDefinition = catalog[type];
  const allowed = toPrismaWhere(actor.access.plan(action, type), { required });
  return { AND: [{ tenantId: actor.tenant.id }, allowed] };
}
