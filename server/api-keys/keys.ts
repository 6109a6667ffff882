import { z } from 'zod';
import { type ApiKeySummary, KEY_DAYS, type KeyAbility, permissionName } from '@/lib/api-keys';
import { type Page, pageQuery, toPage } from '@/lib/paging';
import { isStorable, line, text } from '@/lib/text';
import { DAY_MS } from '@/lib/time';
import type { Actor } from '../access/actor';
import { abilities } from '../access/catalog';
import { reach } from '../access/reach';
import { writing } from '../access/writing';
import { recordEvent } from '../audit/events';
import { requireInPerson, requireUnconfined } from '../caller';
import { hashToken } from '../crypto/tokens';
import { db, lock, type Transaction } from '../database/client';
import { Prisma } from '../database/generated/client';
import { purge } from '../database/purge';
import { idempotent } from '../idempotency/once';
import { inIndexOrder } from '../index-order';
import { invalid, notFound, Problem, parseInput } from '../problem';
import { newApiKey } from './format';

/** So that whoever wonders why a job stopped can still see its key. */
const KEPT_EXPIRED_MS = 30 * DAY_MS;

const MAX_PER_TENANT = 1000;

const DAYS = `expiresInDays must be a whole number from 1 to ${KEY_DAYS.max}.`;

export const keyRequest = z.strictObject({
  name: line('Name', 100),
  permissions: z
    .array(text('A permission', 200), 'permissions must be a list, such as ["read:document"].')
    .min(1, 'Choose at least one permission.')
    .max(1000, 'A key takes at most 1,000 permissions.'),
  expiresInDays: z.int(DAYS).min(1, DAYS).max(KEY_DAYS.max, DAYS).default(KEY_DAYS.default),
});

const WITH_MAKER = { maker: { select: { id: true, name: true } } } as const;

/** A key that could make keys would outlive its own expiry and its revocation. */
const forKeys = abilities.filter(({ resource }) => resource !== 'apiKey');

/** What a key of this actor's could be given. */
export function grantableAbilities({ access }: Actor): KeyAbility[] {
  // Such a key hands out all that its maker's roles allow, whatever has narrowed the maker now.
  const isWayRound = ({ action, resource }: KeyAbility): boolean =>
    access.narrowings !== undefined && action === 'delegate' && resource === 'role';
  return forKeys.filter((one) => access.canSome(one.action, one.resource) && !isWayRound(one));
}

/** The only time that the `secret` is known, but for a retry with the same idempotency key. */
export async function createApiKey(
  given: Actor,
  input: unknown,
): Promise<ApiKeySummary & { secret: string }> {
  given.requireSome('create', 'apiKey');
  requireInPerson(given);
  // A key would outlast the issuer on whose word it was made.
  requireUnconfined(given);
  const { name, expiresInDays, ...asked } = parseInput(keyRequest, input);
  const permissions = [...new Set(asked.permissions)];

  const once = idempotent(given);
  return writing(given, async ({ actor, tx }) => {
    const [tenantId, makerId] = [actor.tenant.id, actor.user.id];
    actor.require('create', 'apiKey', { id: '', makerId });
    // Or a session that was revoked during the wait for the lock would live on as a key.
    if (actor.isStillValid && !(await actor.isStillValid()))
      throw new Problem('unauthenticated', 'Your session has ended. Sign in again.');
    requireGrantable(actor, permissions);

    return once(tx, async () => {
      await requireRoom(tx, tenantId);
      const { prefix, secret } = newApiKey();
      const isMember = (await tx.membership.count({ where: { tenantId, userId: makerId } })) > 0;
      const row = await tx.apiKey.create({
        data: {
          ...{ tenantId, makerId, name, prefix, permissions },
          memberId: isMember ? makerId : null,
          hash: hashToken(secret),
          expiresAt: new Date(Date.now() + expiresInDays * DAY_MS),
        },
        include: WITH_MAKER,
      });
      await recordEvent(tx, actor, 'api-key.created', { keyId: row.id, name, prefix, permissions });
      return { ...summarize(row), secret };
    });
  });
}

/** Newest first. */
export async function listApiKeys(actor: Actor, query: unknown): Promise<Page<ApiKeySummary>> {
  actor.requireSome('read', 'apiKey');
  const { cursor, limit } = parseInput(pageQuery, query);
  const rows = await db().apiKey.findMany({
    ...(await inIndexOrder(
      'apiKey',
      {
        ...reach(actor, 'read', 'apiKey'),
        ...(cursor && { id: { lt: cursor } }),
      } satisfies Prisma.ApiKeyWhereInput,
      'desc',
    )),
    include: WITH_MAKER,
    take: limit + 1,
  });
  return toPage(rows.map(summarize), limit);
}

export async function revokeApiKey(given: Actor, id: string): Promise<void> {
  requireInPerson(given);
  const once = idempotent(given);
  return writing(given, ({ actor, tx }) =>
    once(tx, async () => {
      const where = { ...reach(actor, 'read', 'apiKey'), id };
      const key = isStorable(id) ? await tx.apiKey.findFirst({ where }) : null;
      if (!key) throw notFound('API key');
      actor.require('revoke', 'apiKey', key);

      if ((await tx.apiKey.deleteMany({ where: { id } })).count === 0) return;
      await recordEvent(tx, actor, 'api-key.revoked', {
        keyId: id,
        name: key.name,
        prefix: key.prefix,
      });
    }),
  );
}

export function sweepApiKeys(expiredBy: Date): Promise<void> {
  const before = new Date(expiredBy.getTime() - KEPT_EXPIRED_MS);
  return purge('ApiKey', Prisma.sql`"expiresAt" <= ${before}`);
}

async function requireRoom(tx: Transaction, tenantId: string): Promise<void> {
  await lock(tx, `api-keys:${tenantId}`);
  if ((await tx.apiKey.count({ where: { tenantId } })) < MAX_PER_TENANT) return;
  throw new Problem('conflict', 'A workspace has at most 1,000 API keys. Revoke one first.');
}

function requireGrantable(actor: Actor, permissions: readonly string[]): void {
  const known = forKeys.map(permissionName);
  const stray = permissions.find((name) => !known.includes(name));
  if (stray !== undefined)
    throw invalid('permissions', `A key cannot have the permission "${stray}".`);

  const held = grantableAbilities(actor).map(permissionName);
  const beyond = permissions.find((name) => !held.includes(name));
  if (beyond)
    throw new Problem('forbidden', `You do not have "${beyond}", so no key of yours can.`);
}

function summarize(row: Prisma.ApiKeyGetPayload<{ include: typeof WITH_MAKER }>): ApiKeySummary {
  const { id, name, prefix, permissions, maker } = row;
  return {
    ...{ id, name, prefix, permissions, maker },
    createdAt: row.createdAt.getTime(),
    expiresAt: row.expiresAt.getTime(),
    lastUsedAt: row.lastUsedAt?.getTime() ?? null,
  };
}
