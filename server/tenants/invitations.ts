import { z } from 'zod';
import { authConfig } from '@/auth.config';
import { email } from '@/lib/auth/identifier';
import { type Page, pageQuery, toPage } from '@/lib/paging';
import type { InvitationSummary, RoleSummary } from '@/lib/tenants';
import { isStorable, text } from '@/lib/text';
import { DAY_MS } from '@/lib/time';
import type { Actor } from '../access/actor';
import { securityOf } from '../access/enter';
import { describeRoles } from '../access/summary';
import { type Work, writing } from '../access/writing';
import { recordEvent } from '../audit/events';
import { policyFor, situationOfCaller } from '../config/policy';
import { db, lock, type Transaction } from '../database/client';
import { Prisma } from '../database/generated/client';
import { purge } from '../database/purge';
import { invitationUrl } from '../delivery/letters';
import { idempotent } from '../idempotency/once';
import { inIndexOrder } from '../index-order';
import { notFound, Problem, parseInput } from '../problem';
import { countMessage } from '../rate-limits/attempts';
import {
  MAX_PENDING,
  NO_ROOM,
  openInvitations,
  refusalOfAddress,
  refusalOfRoles,
  writeInvitations,
} from './inviting';
import { canHandOut, isRoleOf, rulesOf } from './rules';

/** So that an old link can still say what became of it. */
const KEPT_EXPIRED_MS = 30 * DAY_MS;

const ROLES = 'roles must be a list of at most 100 role ids.';

export const invitationRequest = z.strictObject({
  email,
  roles: z.array(text('A role', 200), ROLES).max(100, ROLES).default([]),
  delivery: z.enum(['mail', 'link'], 'delivery must be "mail" or "link".').default('mail'),
});

const WITH_INVITER = { inviter: { select: { name: true } } } as const;

/** Gives the `link` only when it is to be shared by hand. Inviting again replaces the earlier link. */
export async function inviteMember(
  given: Actor,
  input: unknown,
): Promise<InvitationSummary & { link?: string }> {
  given.require('invite', 'member');
  const asked = parseInput(invitationRequest, input);

  const once = idempotent(given);
  return writing(given, (work) => {
    work.actor.require('invite', 'member');
    return once(work.tx, () => invite(work, asked));
  });
}

async function invite(
  { actor, tx }: Work,
  asked: z.output<typeof invitationRequest>,
): Promise<InvitationSummary & { link?: string }> {
  const [tenantId, situation] = [actor.tenant.id, await situationOfCaller(actor, tx)];
  const policy = await policyFor('invitations', situation);
  const inferred = (await authConfig.hooks.inferRoles?.({ email: asked.email }, situation)) ?? [];
  const offer = { roles: asked.roles, inferred, offered: policy.roles };
  const refusal =
    refusalOfRoles(actor, await rulesOf(tx, actor.tenant), offer) ??
    refusalOfAddress(await securityOf(tx, tenantId), asked.email);
  if (refusal) throw refusal;
  await requireRoom(tx, tenantId, asked.email, policy.replacesPending);
  if (asked.delivery === 'mail') await countMessage(tx, actor.client, 'invited', asked.email);

  const invitee = { email: asked.email, roles: [...new Set([...asked.roles, ...inferred])] };
  const [row] = await writeInvitations({ actor, tx }, [invitee], asked.delivery);
  if (!row) throw new Error('The invitation was not written.');
  const link = row.isMailed ? {} : { link: invitationUrl(row.token).href };
  return { ...summarize({ ...row, inviter: actor.user }), ...link };
}

/** Those that nobody has accepted or cancelled, newest first. */
export async function listInvitations(
  actor: Actor,
  query: unknown,
): Promise<Page<InvitationSummary>> {
  actor.require('invite', 'member');
  const { cursor, limit } = parseInput(pageQuery, query);
  const rows = await db().invitation.findMany({
    ...(await inIndexOrder(
      'invitation',
      {
        tenantId: actor.tenant.id,
        status: 'pending',
        ...(cursor && { id: { lt: cursor } }),
      } satisfies Prisma.InvitationWhereInput,
      'desc',
    )),
    include: WITH_INVITER,
    take: limit + 1,
  });
  return toPage(rows.map(summarize), limit);
}

/** The tenant's roles, each with whether this actor can offer it. */
export async function rolesOnOffer(
  actor: Actor,
): Promise<(RoleSummary & { isOffered: boolean })[]> {
  actor.require('invite', 'member');
  const [rules, policy] = [
    await rulesOf(db(), actor.tenant),
    await policyFor('invitations', await situationOfCaller(actor)),
  ];
  return describeRoles(rules.roles)
    .filter(({ id }) => isRoleOf(rules, id))
    .map((role) => ({
      ...role,
      isOffered: (policy.roles?.includes(role.id) ?? true) && canHandOut(actor, rules, role.id),
    }));
}

export function cancelInvitation(given: Actor, id: string): Promise<void> {
  const once = idempotent(given);
  return writing(given, ({ actor, tx }) => {
    actor.require('invite', 'member');
    return once(tx, async () => {
      const where = {
        id: isStorable(id) ? id : '',
        tenantId: actor.tenant.id,
        status: 'pending',
      } as const;
      const [cancelled] = await tx.invitation.updateManyAndReturn({
        where,
        data: { status: 'cancelled' },
      });
      if (!cancelled) throw notFound('invitation');
      await recordEvent(tx, actor, 'invitation.cancelled', {
        invitationId: id,
        email: cancelled.email,
      });
    });
  });
}

export function sweepInvitations(expiredBy: Date): Promise<void> {
  return purge(
    'Invitation',
    Prisma.sql`"expiresAt" <= ${new Date(expiredBy.getTime() - KEPT_EXPIRED_MS)}`,
  );
}

async function requireRoom(
  tx: Transaction,
  tenantId: string,
  address: string,
  replacesPending: boolean,
): Promise<void> {
  const refusal = (message: string): Problem =>
    new Problem('conflict', message, { errors: { email: message } });
  await lock(tx, `invitations:${tenantId}`);
  if (await tx.membership.count({ where: { tenantId, user: { email: address } } }))
    throw refusal('That person is already a member.');

  const pending = openInvitations(tenantId);
  if (!replacesPending && (await tx.invitation.count({ where: { ...pending, email: address } }))) {
    throw refusal('That person already has an invitation. Cancel it first.');
  }
  if (
    (await tx.invitation.count({ where: { ...pending, email: { not: address } } })) >= MAX_PENDING
  ) {
    throw new Problem('conflict', NO_ROOM);
  }
}

function summarize({
  id,
  email: address,
  roles,
  isMailed,
  inviter,
  expiresAt,
}: Prisma.InvitationGetPayload<{ include: typeof WITH_INVITER }>): InvitationSummary {
  return {
    id,
    email: address,
    roles,
    isMailed,
    inviter: inviter.name,
    expiresAt: expiresAt.getTime(),
  };
}
