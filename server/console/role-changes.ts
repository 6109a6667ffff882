import { isDeepStrictEqual } from 'node:util';
import type { Role, Subject } from '@/lib/authz';
import { type Draft, nameOf } from '@/lib/console/drafts';
import { allOf } from '@/lib/text';
import { heirsOf, type TenantRules } from '../access/delegation';
import { namersOf } from '../access/mentions';
import { inForce } from '../access/store/subject';
import { invalid, Problem } from '../problem';
import { requireToOutlast } from '../tenants/assignments';
import { type AccessChange, canHandOut, isRoleOf } from '../tenants/rules';

/** No definition can have it, since it is not one line. */
const AS_DRAFTED = 'as\ndrafted';

/** Judged by what the actor holds now, or editing a role of their own would widen what they may write. */
export async function requireRoleChange(within: AccessChange, draft: Draft): Promise<void> {
  const [{ actor, rules }, { id, definition }] = [within, draft];
  if (isRoleOf(rules, id) && !canHandOut(actor, rules, id))
    throw new Problem('forbidden', 'You cannot change a role that allows more than yours.');
  if (!definition) return requireSuccession(within, draft);

  const having = (role: Role): TenantRules => ({
    ...rules,
    roles: [...rules.roles, { ...role, id: AS_DRAFTED }],
  });
  if (!canHandOut(actor, having(definition as Role), AS_DRAFTED))
    throw new Problem('forbidden', 'You cannot give a role more than your own roles allow.');
  const added = additionsTo(
    rules.roles.find((one) => one.id === id),
    definition as Role,
  );
  await requireAsHolder({ ...within, rules: having(added) }, heirsOf(rules, id), AS_DRAFTED);
}

export function replacing(
  subject: Subject,
  id: string,
  replacement: string | null | undefined,
): Subject {
  const replace = <Held extends { role: string }>(held: readonly Held[] = []): Held[] =>
    held.flatMap((one) =>
      one.role !== id ? one : replacement ? { ...one, role: replacement } : [],
    );
  return {
    ...subject,
    scopedRoles: replace(subject.scopedRoles),
    locatedRoles: replace(subject.locatedRoles),
  };
}

async function requireSuccession(within: AccessChange, { id, replacement }: Draft): Promise<void> {
  const { actor, tx, rules } = within;
  const naming = namersOf(rules, id).map((one) => `“${nameOf(one)}”`);
  if (naming.length > 0)
    throw new Problem(
      'conflict',
      `This role is named by ${allOf(naming)}. Take it out there first.`,
    );

  if (typeof replacement === 'string') {
    actor.require('assign', 'role');
    if (replacement === id || !isRoleOf(rules, replacement))
      throw invalid('replacement', `There is no other role "${replacement}".`);
    if (!canHandOut(actor, rules, replacement))
      throw new Problem('forbidden', 'You cannot assign a role that allows more than yours.');
    await requireAsHolder(within, [id], replacement);
  }
  const where = { tenantId: actor.tenant.id, roleId: id, ...inForce() };
  if (!(await tx.roleAssignment.findFirst({ where }))) return;
  actor.require('revoke', 'role');
  if (replacement === undefined)
    throw new Problem('conflict', 'Members hold this role. Choose what they get instead.');
}

/** An actor who holds one of `changed` is giving `roleId` to themselves, for as long as they do. */
async function requireAsHolder(
  within: AccessChange,
  changed: string[],
  roleId: string,
): Promise<void> {
  const { tenant, user } = within.actor;
  const longest = await within.tx.roleAssignment.findFirst({
    where: { tenantId: tenant.id, userId: user.id, roleId: { in: changed }, ...inForce() },
    orderBy: { endsAt: { sort: 'desc', nulls: 'first' } },
  });
  if (longest) await requireToOutlast(within, roleId, longest.endsAt);
}

function additionsTo(old: Role | undefined, role: Role): Role {
  return {
    ...role,
    inherits: role.inherits?.filter((id) => !old?.inherits?.includes(id)),
    permissions: role.permissions.filter(
      (one) => !old?.permissions.some((was) => isDeepStrictEqual(was, one)),
    ),
  };
}
