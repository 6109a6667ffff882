import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import type { Attributes } from '@/lib/authz';
import type { Member } from '@/lib/tenants';
import { line, orBlank } from '@/lib/text';
import type { Actor } from '../access/actor';
import { engine } from '../access/engine';
import { isHeldBackBy } from '../access/mentions';
import { OPERATOR } from '../access/roles';
import { prismaStore } from '../access/store/prisma';
import { inForce } from '../access/store/subject';
import { recordEvent } from '../audit/events';
import { unlessReferenced } from '../database/deleting';
import { Problem, parseInput } from '../problem';
import { requireVersion, type Seen, stale, versionOf } from '../versions';
import { rolesVersion } from './assignments';
import { keepingAnAdmin } from './last-admin';
import { findMembership, holdingsOf } from './members';
import { type AccessChange, canHandOut, changingAccess, isRoleOf, requireFullAdmin } from './rules';

/** Merges them into those that the member has. A null removes one. */
export function setMemberAttributes(
  given: Actor,
  userId: string,
  changes: Attributes,
  { version }: Seen = {},
): Promise<void> {
  const check = (actor: Actor): void => actor.require('update', 'member');
  return changingAccess(given, check, async ({ actor, tx, rules }) => {
    requireFullAdmin(actor, rules, 'change attributes');
    const before = (await findMembership(tx, actor, userId)).attributes as Attributes;
    requireVersion(version, before, 'this member’s attributes');
    const [{ admin }, where] = [engine.using(prismaStore(tx)), { scope: rules.scope }];
    await keepingAnAdmin({ tx, tenant: actor.tenant, rules }, () =>
      admin.setAttributes(userId, changes, where),
    );
    const after = await admin.getAttributes(userId, where);
    if (!isDeepStrictEqual(before, after))
      await recordEvent(tx, actor, 'member.changed', { userId, before, after });
  });
}

export const externalIdRequest = z.strictObject({ externalId: orBlank(line('External id', 255)) });

/** It decides whose rights another service's user has, so it takes a full admin. */
export function setExternalId(
  given: Actor,
  userId: string,
  input: unknown,
  { version }: Seen = {},
): Promise<void> {
  const check = (actor: Actor): void => actor.require('update', 'member');
  return changingAccess(given, check, async ({ actor, tx, rules }) => {
    requireFullAdmin(actor, rules, 'change external ids');
    const { externalId = null } = parseInput(externalIdRequest, input);
    const { tenantId, externalId: was } = await findMembership(tx, actor, userId);
    if (was === externalId) return;
    requireVersion(version, was, 'this member’s external id');

    const others = { tenantId, userId: { not: userId } };
    const isTaken =
      externalId !== null &&
      (await tx.membership.count({
        where: { ...others, OR: [{ externalId }, { userId: externalId }] },
      }));
    if (isTaken) {
      const taken = 'Another member has that id.';
      throw new Problem('conflict', taken, { errors: { externalId: taken } });
    }
    await tx.membership.updateMany({ where: { tenantId, userId }, data: { externalId } });
    const [before, after] = [{ externalId: was }, { externalId }];
    await recordEvent(tx, actor, 'member.changed', { userId, before, after });
  });
}

/** A suspended member keeps their roles, and neither they nor their API keys can enter. */
export function setMemberStatus(
  given: Actor,
  userId: string,
  status: 'active' | 'suspended',
): Promise<void> {
  const check = (actor: Actor): void => actor.require('suspend', 'member');
  return changingAccess(given, check, async (within) => {
    const { actor, tx, rules } = within;
    const { tenantId, status: was } = await findMembership(tx, actor, userId);
    await requireNoHigher(within, userId);
    if (was === status) return;

    await keepingAnAdmin({ tx, tenant: actor.tenant, rules }, () =>
      tx.membership.updateMany({ where: { tenantId, userId }, data: { status } }),
    );
    await recordEvent(tx, actor, status === 'active' ? 'member.restored' : 'member.suspended', {
      userId,
      before: { status: was },
      after: { status },
    });
  });
}

/** Of what `removeMember` takes away. */
export function standingVersion({
  status,
  assignments,
}: Pick<Member, 'status' | 'assignments'>): string {
  return versionOf([status, rolesVersion(assignments)]);
}

/** Their roles, API keys, single sign-on and test cases go too. Their account and their work stay. */
export function removeMember(given: Actor, userId: string, { version }: Seen = {}): Promise<void> {
  const check = (actor: Actor): void => actor.require('remove', 'member');
  return changingAccess(given, check, async (within) => {
    const { actor, tx, rules } = within;
    const { tenantId, status, attributes } = await findMembership(tx, actor, userId);
    const roles = await requireNoHigher(within, userId);
    const assignments = await holdingsOf(tx, actor.tenant, [userId]);
    if (version !== undefined && version !== standingVersion({ status, assignments }))
      throw stale('this member’s roles or status');
    // They could be invited again, without it.
    if (Object.entries(attributes as Attributes).some((one) => isHeldBackBy(rules, one)))
      requireFullAdmin(actor, rules, 'remove a member whose attributes may restrict them');

    await keepingAnAdmin({ tx, tenant: actor.tenant, rules }, () =>
      unlessReferenced(
        'This membership',
        tx.membership.deleteMany({ where: { tenantId, userId } }),
      ),
    );
    // Or the tenant's issuer could accept a later invitation for them.
    await tx.identity.deleteMany({ where: { tenantId, userId } });
    const before = { status, attributes, roles };
    await recordEvent(tx, actor, 'member.removed', { userId, before, after: null });
  });
}

/** Suspending, restoring and removing take or give all of a member's roles. Gives their ids. */
async function requireNoHigher(
  { actor, tx, rules }: AccessChange,
  userId: string,
): Promise<string[]> {
  const held = await tx.roleAssignment.groupBy({
    by: ['roleId'],
    where: { tenantId: actor.tenant.id, userId, ...inForce() },
    orderBy: { roleId: 'asc' },
  });
  const roles = held.map(({ roleId }) => roleId);
  const global = (await tx.platformRole.findMany({ where: { userId } })).map(
    ({ roleId }) => roleId,
  );
  if (global.includes(OPERATOR)) requireFullAdmin(actor, rules, 'do this to an operator');
  if ([...roles, ...global].every((id) => !isRoleOf(rules, id) || canHandOut(actor, rules, id)))
    return roles;
  throw new Problem('forbidden', 'This member has a role that allows more than yours.');
}
