import { z } from 'zod';
import { isoDay } from '@/lib/iso-day';
import { queryOf } from '@/lib/query';
import type { Holding } from '@/lib/tenants';
import { isStorable, line, orBlank } from '@/lib/text';
import { DAY_MS } from '@/lib/time';
import type { Actor } from '../access/actor';
import { inForce, loadSubject } from '../access/store/subject';
import { recordEvent } from '../audit/events';
import { notFound, Problem, parseInput } from '../problem';
import { type Seen, stale, versionOf } from '../versions';
import { keepingAnAdmin } from './last-admin';
import { findMembership, holdingsOf } from './members';
import { type AccessChange, canHandOut, changingAccess, isRoleOf } from './rules';

type Held = { userId: string; roleId: string; location: string | null };

const END_RULE = 'The end date must be a date such as 2030-01-31, or a time with its offset.';

/** Later than any end date. */
const FOR_GOOD = new Date('9999-12-31');

const location = orBlank(line('Location', 200));

/** A day alone is the last one on which the role counts, in UTC. */
const endsAt = z
  .union(
    [
      isoDay.transform((day) => new Date(day.getTime() + DAY_MS)),
      z.iso.datetime({ offset: true }).pipe(z.coerce.date()),
    ],
    END_RULE,
  )
  .refine((end) => end.getTime() > Date.now(), 'The end date has already passed.')
  .refine((end) => end.getUTCFullYear() < 9999, END_RULE);

export const [assigning, revoking] = [
  queryOf({ location, endsAt: orBlank(endsAt) }),
  queryOf({ location }),
];

/**
 * Of a member's roles with their end dates: those throughout the workspace, a dot, and those at
 * locations. Each change is held to its own half, since the list of members shows only the first whole.
 */
export function rolesVersion(held: readonly Holding[]): string {
  const half = (isLocated: boolean): string => {
    const ends = held.flatMap(({ roleId, location: place, endsAt: end }) =>
      Boolean(place) === isLocated ? [[JSON.stringify([roleId, place?.id]), end]] : [],
    );
    return versionOf(Object.fromEntries(ends));
  };
  return `${half(false)}.${half(true)}`;
}

/**
 * `terms` are `{ location?, endsAt? }`. For a role that the member holds there, it sets the end date.
 * It and `revokeRole` give whether anything changed. A `rolesVersion` counts only where a role or its end date
 * would be lost, since giving a role that the member lacks undoes nobody's change.
 */
export function assignRole(
  given: Actor,
  userId: string,
  roleId: string,
  terms: unknown = {},
  { version }: Seen = {},
): Promise<boolean> {
  const check = (actor: Actor): void => actor.require('assign', 'role');
  return changingAccess(given, check, async (within) => {
    const { location: place = null, endsAt: end = null } = parseInput(assigning, terms);
    const [{ actor, tx, rules }, held] = [within, { userId, roleId, location: place }];
    await requireChangeable(within, 'assign', held);
    if (userId === actor.user.id) await requireToOutlast(within, roleId, end);

    const where = { ...held, tenantId: actor.tenant.id };
    const before = await tx.roleAssignment.findFirst({ where: { ...where, ...inForce() } });
    if (before && before.endsAt?.getTime() === end?.getTime()) return false;
    if (before) await requireRolesVersion(within, held, version);
    // An earlier end takes the role away, later.
    if (before && end && end < (before.endsAt ?? FOR_GOOD)) actor.require('revoke', 'role');

    await keepingAnAdmin({ tx, tenant: actor.tenant, rules }, async () => {
      await tx.roleAssignment.deleteMany({ where });
      await tx.roleAssignment.createMany({ data: { ...where, endsAt: end } });
    });
    await recordEvent(tx, actor, 'role.assigned', {
      ...{ userId, roleId, location: place ?? undefined },
      before: before && { endsAt: before.endsAt },
      after: { endsAt: end },
    });
    return true;
  });
}

/** The membership stays, even without a role. `terms` are `{ location? }`. */
export function revokeRole(
  given: Actor,
  userId: string,
  roleId: string,
  terms: unknown = {},
  { version }: Seen = {},
): Promise<boolean> {
  const check = (actor: Actor): void => actor.require('revoke', 'role');
  return changingAccess(given, check, async (within) => {
    const { location: place = null } = parseInput(revoking, terms);
    const [{ actor, tx, rules }, held] = [within, { userId, roleId, location: place }];
    const where = { ...held, tenantId: actor.tenant.id };
    const isNamed = isStorable(userId) && isStorable(roleId);
    const before = isNamed ? await tx.roleAssignment.findFirst({ where }) : null;
    // A role that the product has dropped grants nothing, and must not stay on its holders for good.
    const isDropped = before && !rules.roles.some(({ id }) => id === roleId);
    if (!isDropped) await requireChangeable(within, 'revoke', held);
    if (!before) return false;
    await requireRolesVersion(within, held, version);
    await keepingAnAdmin({ tx, tenant: actor.tenant, rules }, () =>
      tx.roleAssignment.deleteMany({ where }),
    );
    await recordEvent(tx, actor, 'role.revoked', {
      ...{ userId, roleId, location: place ?? undefined },
      before: { endsAt: before.endsAt },
      after: null,
    });
    return true;
  });
}

async function requireRolesVersion(
  { actor, tx }: AccessChange,
  { userId, location: place }: Held,
  version: string | undefined,
): Promise<void> {
  if (version === undefined) return;
  const now = rolesVersion(await holdingsOf(tx, actor.tenant, [userId]));
  const half = place ? 1 : 0;
  if (version.split('.')[half] !== now.split('.')[half]) throw stale('this member’s roles');
}

async function requireChangeable(
  { actor, tx, rules }: AccessChange,
  action: 'assign' | 'revoke',
  { userId, roleId, location: id }: Held,
): Promise<void> {
  if (!isRoleOf(rules, roleId)) throw notFound('role');
  await findMembership(tx, actor, userId);
  if (id !== null && !(await tx.location.count({ where: { tenantId: actor.tenant.id, id } })))
    throw notFound('location');
  if (!canHandOut(actor, rules, roleId))
    throw new Problem('forbidden', `You cannot ${action} a role that allows more than yours.`);
}

/** Or an end date would bind no admin who has one. */
export async function requireToOutlast(
  { actor, tx, rules }: AccessChange,
  roleId: string,
  end: Date | null,
): Promise<void> {
  const lastMoment = new Date((end ?? FOR_GOOD).getTime() - 1);
  const subject = await loadSubject(tx, actor.user.id, rules.scope, lastMoment);
  if (subject && canHandOut({ ...actor, subject }, rules, roleId)) return;
  throw new Problem('forbidden', 'You cannot give yourself rights for longer than you have them.');
}
