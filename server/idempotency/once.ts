import { AsyncLocalStorage } from 'node:async_hooks';
import { KEY_HEADER } from '@/lib/forms';
import { DAY_MS } from '@/lib/time';
import type { Visitor } from '../caller';
import { type Seal, sealFor } from '../crypto/seal';
import { hashToken } from '../crypto/tokens';
import { type Transaction, transaction } from '../database/client';
import { Prisma } from '../database/generated/client';
import { purge } from '../database/purge';
import { invalid, Problem } from '../problem';
import { singleton } from '../singleton';
import { pack, unpack } from './packing';

/**
 * Does the write, or gives the answer that it had when this request was sent before. That goes
 * through `again`, which may refuse it or leave out what the caller may no longer see.
 */
export type Once = <Answer>(
  tx: Transaction,
  write: () => Promise<Answer>,
  again?: (first: Answer) => Promise<Answer>,
) => Promise<Answer>;

/** `writes` counts those that the request has begun, since one request may make several. */
type Keyed = { key: string; fingerprint: () => Promise<string>; writes: number };

type Kept = { request: string; answer?: unknown };

const KEPT_MS = DAY_MS;

const KEY = /^[ -~]{1,255}$/;

const keyed = singleton('idempotency', () => new AsyncLocalStorage<Keyed>());

/** For route and action wrappers. `fingerprint` tells a retry from another request with its key. */
export function withIdempotencyKey<Result>(
  key: string | undefined,
  fingerprint: () => Promise<string>,
  work: () => Result,
): Result {
  return key === undefined ? work() : keyed().run({ key, fingerprint, writes: 0 }, work);
}

/**
 * Makes one write of a request safe to retry. Call it before the transaction, which may be run
 * again, and use what it gives inside, after the checks that a retry must pass too.
 *
 * @example
 * const once = idempotent(actor);
 * return writing(actor, ({ tx }) => once(tx, () => tx.note.create({ data })));
 */
export function idempotent({ user, impersonator, key: apiKey }: Visitor): Once {
  const sent = keyed().getStore();
  if (!sent) return (_tx, write) => write();
  if (!KEY.test(sent.key))
    throw invalid(KEY_HEADER, `${KEY_HEADER} must be 1 to 255 printable ASCII characters.`);
  const id = hashToken(
    JSON.stringify([user.id, impersonator?.id, apiKey?.id, sent.key, sent.writes++]),
  );
  // An answer may hold a secret. It opens only with the key, of which only a hash is stored.
  const seal = sealFor<Kept>(`idempotency ${id} ${sent.key}`);

  return async <Answer>(
    tx: Transaction,
    write: () => Promise<Answer>,
    again = async (first: Answer): Promise<Answer> => first,
  ): Promise<Answer> => {
    const request = await sent.fingerprint();
    if (!(await claim(tx, id))) return again((await recall(tx, id, seal, request)) as Answer);
    const answer = await write();
    const sealed = await seal.seal({ request, answer: pack(answer) });
    await tx.gatehouseIdempotencyKey.updateMany({ where: { id }, data: { sealed } });
    return answer;
  };
}

/** A transaction that is safe to retry, for a write with no check to make again inside it. */
export function transactionOnce<Answer>(
  caller: Visitor,
  write: (tx: Transaction) => Promise<Answer>,
): Promise<Answer> {
  const once = idempotent(caller);
  return transaction((tx) => once(tx, () => write(tx)));
}

export function sweepIdempotencyKeys(expiredBy: Date): Promise<void> {
  return purge('GatehouseIdempotencyKey', Prisma.sql`"expiresAt" <= ${expiredBy}`);
}

/** It waits for a twin that is still at work, and succeeds if that one rolls back. */
async function claim(tx: Transaction, id: string): Promise<boolean> {
  const now = Date.now();
  const claimed = await tx.$executeRaw`
    INSERT INTO "GatehouseIdempotencyKey" AS kept (id, sealed, "expiresAt")
    VALUES (${id}, '', ${new Date(now + KEPT_MS)})
    ON CONFLICT (id) DO UPDATE SET "expiresAt" = EXCLUDED."expiresAt"
    WHERE kept."expiresAt" <= ${new Date(now)}`;
  return claimed > 0;
}

async function recall(
  tx: Transaction,
  id: string,
  seal: Seal<Kept>,
  request: string,
): Promise<unknown> {
  const { sealed } = await tx.gatehouseIdempotencyKey.findUniqueOrThrow({ where: { id } });
  const kept = await seal.open(sealed);
  if (kept?.request === request) return unpack(kept.answer);
  throw new Problem(
    'idempotency_key_reused',
    kept
      ? `This ${KEY_HEADER} was used for another request, which was carried out. This one was not.`
      : `A request with this ${KEY_HEADER} was carried out, but its answer can no longer be read.`,
  );
}
