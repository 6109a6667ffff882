import type { StepData } from '@/lib/auth/flow';
import type { Tenant } from '../access/actor';
import { engine } from '../access/engine';
import { standAtDoor } from '../access/enter';
import { lockAccess } from '../access/store/locks';
import { prismaStore } from '../access/store/prisma';
import { recordEvent } from '../audit/events';
import { confinementOf, type Visitor } from '../caller';
import { hashToken } from '../crypto/tokens';
import { db, type Transaction } from '../database/client';
import type { Prisma } from '../database/generated/client';
import { Problem } from '../problem';
import { canHandOut, rulesOf } from './rules';

const PARTIES = {
  tenant: { select: { id: true, slug: true, name: true } },
  inviter: { select: { id: true, email: true, name: true } },
} as const;

const MAX_EXAMINED = 20;

export type OpenInvitation = Prisma.InvitationGetPayload<{ include: typeof PARTIES }>;

/** A link's token, or whom it is for. */
export type Which = string | { tenantId: string; email: string };

/** The invitation, or the reason why it cannot be accepted. */
export async function examineInvitation(
  tx: Transaction,
  which: Which,
): Promise<OpenInvitation | string> {
  const invitation = await tx.invitation.findUnique({
    where: typeof which === 'string' ? { hash: hashToken(which) } : { tenantId_email: which },
    include: PARTIES,
  });
  if (!invitation) return 'invitation-unknown';
  if (invitation.status !== 'pending') return `invitation-${invitation.status}`;
  if (invitation.expiresAt.getTime() <= Date.now()) return 'invitation-expired';
  return (await isStillTheirsToGive(tx, invitation)) ? invitation : 'invitation-cancelled';
}

/** Those to the address that can be accepted, newest first, and why the newest other one cannot. */
export async function invitationsTo(
  tx: Transaction,
  email: string,
): Promise<{ open: OpenInvitation[]; refusal?: string }> {
  const pending = await tx.invitation.findMany({
    where: { email, status: 'pending' },
    select: { tenantId: true },
    orderBy: { createdAt: 'desc' },
    take: MAX_EXAMINED,
  });
  const open: OpenInvitation[] = [];
  let refusal: string | undefined;
  for (const { tenantId } of pending) {
    const invitation = await examineInvitation(tx, { tenantId, email });
    if (typeof invitation === 'string') refusal ??= invitation;
    else open.push(invitation);
  }
  return { open, refusal };
}

/** The address whose invitations a user may take without their links: their own, once it is proved. */
export async function invitedAddressOf(
  tx: Transaction,
  userId: string,
): Promise<string | undefined> {
  const where = { id: userId, emailProvenAt: { not: null } };
  return (await tx.user.findFirst({ where, select: { email: true } }))?.email;
}

export async function listOwnInvitations(visitor: Visitor): Promise<OpenInvitation[]> {
  const isOwner = !visitor.impersonator && !confinementOf(visitor);
  const email = isOwner && (await invitedAddressOf(db(), visitor.user.id));
  return email ? (await invitationsTo(db(), email)).open : [];
}

export async function describeInvitation(
  tx: Transaction,
  { tenant, inviter, roles }: OpenInvitation,
): Promise<StepData['invitation']> {
  const names = new Map((await rulesOf(tx, tenant)).roles.map(({ id, name }) => [id, name]));
  return {
    tenant: tenant.name,
    inviter: inviter.name,
    roles: roles.map((id) => names.get(id) ?? id),
  };
}

/** Gives the reason, if it is refused. Someone who is a member already stays as they are. */
export async function join(
  tx: Transaction,
  which: Which,
  tenant: Tenant,
  invitee: Visitor,
): Promise<string | undefined> {
  await lockAccess(tx, tenant.slug);
  const invitation = await examineInvitation(tx, which);
  if (typeof invitation === 'string') return invitation;
  const { id, email, tenantId } = invitation;
  if (email !== invitee.user.email || tenantId !== tenant.id) return 'wrong-account';

  await tx.invitation.update({ where: { id }, data: { status: 'accepted' } });
  const { count } = await tx.membership.createMany({
    data: { tenantId, userId: invitee.user.id },
    skipDuplicates: true,
  });
  const roles = count > 0 ? invitation.roles : [];
  const { admin } = engine.using(prismaStore(tx));
  for (const roleId of roles)
    await admin.assignRole(invitee.user.id, roleId, { scope: tenant.slug });
  await recordEvent(tx, { ...invitee, tenant }, 'invitation.accepted', { invitationId: id, roles });
  return undefined;
}

/** By today's roles and rules, but at the time and place at which they invited. */
async function isStillTheirsToGive(
  tx: Transaction,
  { inviter: user, tenant, roles, address, userAgent, createdAt }: OpenInvitation,
): Promise<boolean> {
  try {
    const { actor: inviter } = await standAtDoor(
      { user, client: { address, userAgent } },
      tenant.slug,
      tx,
      createdAt,
    );
    const rules = await rulesOf(tx, tenant);
    return inviter.can('invite', 'member') && roles.every((id) => canHandOut(inviter, rules, id));
  } catch (error) {
    if (error instanceof Problem && error.status === 404) return false;
    throw error;
  }
}
