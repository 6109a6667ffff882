import { authConfig } from '@/auth.config';
import type { Method } from '@/lib/auth/factors';
import type { DeviceSummary } from '@/lib/auth/session';
import { isStorable } from '@/lib/text';
import { recordEvent } from '../audit/events';
import type { Visitor } from '../caller';
import type { Client } from '../client';
import { hashToken, looksLikeToken, randomToken } from '../crypto/tokens';
import { db, type Transaction, transaction } from '../database/client';
import { type Device, type DeviceKind, Prisma } from '../database/generated/client';
import { purge } from '../database/purge';
import { notFound } from '../problem';
import { describeDevice } from './user-agent';

export async function findDevice(
  tx: Transaction,
  userId: string,
  kind: DeviceKind,
  token: string | undefined,
): Promise<Device | null> {
  if (!token) return null;
  const userId_kind_hash = { userId, kind, hash: hashToken(token) };
  return tx.device.findUnique({ where: { userId_kind_hash, expiresAt: { gt: new Date() } } });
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

/** Always a new token: one that came with the request may have been planted. */
export async function trust(
  tx: Transaction,
  userId: string,
  client: Client,
  { lifetime, method }: { lifetime: number; method?: Method },
): Promise<string> {
  const token = randomToken();
  await add(tx, userId, 'trusted', token, { ...seenNow(client, lifetime), method });
  return token;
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
  return rows.map(({ id, kind, hash, userAgent, address, lastSeenAt, expiresAt }) => ({
    ...{ id, kind, address, ...describeDevice(userAgent) },
    lastSeenAt: lastSeenAt.getTime(),
    expiresAt: expiresAt.getTime(),
    isCurrent: tokens.some((token) => token && hashToken(token) === hash),
  }));
}

export function forgetDevice(caller: Visitor, id: string): Promise<void> {
  return transaction(async (tx) => {
    const where = { id: isStorable(id) ? id : '', userId: caller.user.id };
    if ((await tx.device.deleteMany({ where })).count === 0) throw notFound('device');
    await recordEvent(tx, caller, 'device.forgotten', { deviceId: id });
  });
}

export function sweepDevices(expiredBy: Date): Promise<void> {
  return purge('Device', Prisma.sql`"expiresAt" <= ${expiredBy}`);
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
