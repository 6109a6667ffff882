import { authConfig } from '@/auth.config';
import type { Method } from '@/lib/auth/factors';
import type { DeviceSummary } from '@/lib/auth/session';
import { isStorable } from '@/lib/text';
import { recordEvent } from '../audit/events';
import type { Visitor } from '../caller';
import type { Client } from '../client';
import { hashToken, looksLikeToken, randomToken } from '../crypto/tokens';
import { db, type Transaction } from '../database/client';
import { type Device, type DeviceKind, Prisma } from '../database/generated/client';
import { purge } from '../database/purge';
import { describeDevice } from '../delivery/user-agent';
import { transactionOnce } from '../idempotency/once';
import { notFound } from '../problem';

/** How many accounts can trust one device. The one that did so longest ago gives way. */
const MAX_TRUSTING = 10;

/** A device holds a token for each account that trusts it, joined by dots. */
export const MAX_HELD_LENGTH = MAX_TRUSTING * (randomToken().length + 1);

export async function findDevice(
  tx: Transaction,
  userId: string,
  kind: DeviceKind,
  held: string | undefined,
): Promise<Device | null> {
  if (!held) return null;
  const hash = { in: tokensIn(held).map(hashToken) };
  return tx.device.findFirst({ where: { userId, kind, hash, expiresAt: { gt: new Date() } } });
}

/** A browser keeps its token, so that everyone who shares it is recognised. */
export async function recognise(
  tx: Transaction,
  userId: string,
  client: Client,
  given: string | undefined,
): Promise<{ token: string; isNew: boolean }> {
  const token = given && looksLikeToken(given) ? given : randomToken();
  if (token === given) {
    const { count } = await tx.device.updateMany({
      where: { userId, kind: 'seen', hash: hashToken(token), expiresAt: { gt: new Date() } },
      data: seenNow(client, authConfig.devices.lifetime),
    });
    if (count > 0) return { token, isNew: false };
  }
  await add(tx, userId, 'seen', token, seenNow(client, authConfig.devices.lifetime));
  return { token, isNew: true };
}

/**
 * Gives what the device is to hold: a new token, since one that came with the request may have been
 * planted, and those of `held` by which other accounts still trust it.
 */
export async function trust(
  tx: Transaction,
  userId: string,
  client: Client,
  { lifetime, method, held = '' }: { lifetime: number; method?: Method; held?: string },
): Promise<string> {
  const [token, earlier] = [randomToken(), tokensIn(held)];
  const others = await tx.device.findMany({
    where: {
      ...{ kind: 'trusted', hash: { in: earlier.map(hashToken) } },
      ...{ userId: { not: userId }, expiresAt: { gt: new Date() } },
    },
    select: { hash: true },
  });
  await add(tx, userId, 'trusted', token, { ...seenNow(client, lifetime), method });
  const kept = earlier.filter((one) => others.some(({ hash }) => hash === hashToken(one)));
  return [token, ...kept].slice(0, MAX_TRUSTING).join('.');
}

export async function forgetDevices(
  tx: Transaction,
  userId: string,
  kind?: DeviceKind,
): Promise<void> {
  await tx.device.deleteMany({ where: { userId, kind } });
}

/** Last seen first. `tokens` are those that the caller's browser holds. */
export async function listDevices(
  { user }: Visitor,
  tokens: (string | undefined)[] = [],
): Promise<DeviceSummary[]> {
  const rows = await db().device.findMany({
    where: { userId: user.id, expiresAt: { gt: new Date() } },
    orderBy: { lastSeenAt: 'desc' },
  });
  const held = tokens.flatMap((one = '') => tokensIn(one)).map(hashToken);
  return rows.map(({ id, kind, hash, userAgent, address, lastSeenAt, expiresAt }) => ({
    ...{ id, kind, address, ...describeDevice(userAgent) },
    lastSeenAt: lastSeenAt.getTime(),
    expiresAt: expiresAt.getTime(),
    isCurrent: held.includes(hash),
  }));
}

export function forgetDevice(caller: Visitor, id: string): Promise<void> {
  return transactionOnce(caller, async (tx) => {
    const where = { id: isStorable(id) ? id : '', userId: caller.user.id };
    if ((await tx.device.deleteMany({ where })).count === 0) throw notFound('device');
    await recordEvent(tx, caller, 'device.forgotten', { deviceId: id });
  });
}

export function sweepDevices(expiredBy: Date): Promise<void> {
  return purge('Device', Prisma.sql`"expiresAt" <= ${expiredBy}`);
}

function tokensIn(held: string): string[] {
  return held.split('.', MAX_TRUSTING).filter(looksLikeToken);
}

type Sighting = Pick<Device, 'userAgent' | 'address' | 'lastSeenAt' | 'expiresAt'>;

function seenNow({ userAgent, address }: Client, lifetime: number): Sighting {
  return {
    userAgent,
    address,
    lastSeenAt: new Date(),
    expiresAt: new Date(Date.now() + lifetime * 1000),
  };
}

/** It makes room by dropping those that expire first, and a lapsed row of the same token. */
async function add(
  tx: Transaction,
  userId: string,
  kind: DeviceKind,
  token: string,
  sighting: Sighting & { method?: Method },
): Promise<void> {
  const hash = hashToken(token);
  await tx.$executeRaw`
    DELETE FROM "Device" WHERE "userId" = ${userId} AND kind = ${kind}::"DeviceKind" AND (hash = ${hash} OR id IN (
      SELECT id FROM "Device" WHERE "userId" = ${userId} AND kind = ${kind}::"DeviceKind"
      ORDER BY "expiresAt" DESC, id DESC OFFSET ${authConfig.devices.remembered - 1}))`;
  await tx.device.createMany({ data: { userId, kind, hash, ...sighting } });
}
