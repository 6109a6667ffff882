import {
  calculateJwkThumbprint,
  exportJWK,
  exportPKCS8,
  generateKeyPair,
  importPKCS8,
  type JWK,
} from 'jose';
import type { SigningKeySummary } from '@/lib/auth/oauth';
import { DAY_MS } from '@/lib/time';
import { recordEvent } from '../audit/events';
import type { Visitor } from '../caller';
import { sealFor } from '../crypto/seal';
import { db, lock, type Transaction, transaction } from '../database/client';
import type { SigningKey } from '../database/generated/client';
import { operating, requireOperator } from '../platform/operating';
import { notFound, Problem } from '../problem';

export type Signer = { kid: string; key: CryptoKey };

type Listed = SigningKey & Pick<SigningKeySummary, 'role'>;

/** The one that every OpenID Connect client has to know. */
export const ALGORITHM = 'RS256';

const LIFETIME_MS = 90 * DAY_MS;

/** A key is published this long before it signs and after it has, since clients keep the list. */
const OVERLAP_MS = DAY_MS;

const privateKeys = sealFor<string>('signing-key');

/** The first use makes one. So does finding that the current one's secret has been dropped. */
export async function signer(): Promise<Signer> {
  return (
    (await currentSigner(db())) ??
    inTurn(async (tx) => (await currentSigner(tx)) ?? addKey(tx, Date.now()))
  );
}

export async function publishedKeys(): Promise<{ keys: JWK[] }> {
  await signer();
  const keys = (await listed(db())).map(({ id, publicJwk }) => ({
    ...(publicJwk as JWK),
    kid: id,
    alg: ALGORITHM,
    use: 'sig',
  }));
  return { keys };
}

export async function listSigningKeys(operator: Visitor): Promise<SigningKeySummary[]> {
  await requireOperator(operator);
  return (await listed(db())).map(({ id, role, signsFrom }) => ({
    id,
    role,
    signsFrom: signsFrom.getTime(),
  }));
}

/** The new key takes over in a day, so that no sign-in fails. */
export function rotateSigningKey(operator: Visitor): Promise<void> {
  return operating(operator, async (tx) => {
    await lock(tx, 'signing-keys');
    if ((await listed(tx)).some(({ role }) => role === 'next'))
      throw new Problem('conflict', 'A new key is already waiting to take over.');
    const { kid } = await addKey(tx, Date.now() + OVERLAP_MS);
    await recordEvent(tx, operator, 'signing-key.rotated', { keyId: kid });
  });
}

/** For a key that may have leaked. If it is the one that signs, a new one does at once. */
export function withdrawSigningKey(operator: Visitor, id: string): Promise<void> {
  return operating(operator, async (tx) => {
    await lock(tx, 'signing-keys');
    const key = (await listed(tx)).find((one) => one.id === id);
    if (!key) throw notFound('key');
    await tx.signingKey.delete({ where: { id } });
    if (key.role === 'current') await addKey(tx, Date.now());
    await recordEvent(tx, operator, 'signing-key.withdrawn', { keyId: id });
  });
}

/** Lines up the next key when it is time, drops the old ones, and moves the rest to the current secret. */
export function tendSigningKeys(): Promise<void> {
  return inTurn(async (tx) => {
    const keys = await listed(tx);
    await tx.signingKey.deleteMany({ where: { id: { notIn: keys.map(({ id }) => id) } } });
    for (const { id, sealed: old } of keys) {
      const sealed = await privateKeys.renew(old);
      if (sealed) await tx.signingKey.update({ where: { id }, data: { sealed } });
    }
    const takeover = Date.now() + OVERLAP_MS;
    if (keys[0] && keys[0].signsFrom.getTime() + LIFETIME_MS <= takeover)
      await addKey(tx, takeover);
  });
}

/** Newest first. */
async function listed(tx: Transaction): Promise<Listed[]> {
  const [rows, now] = [
    await tx.signingKey.findMany({ orderBy: { signsFrom: 'desc' } }),
    Date.now(),
  ];
  return rows.flatMap((row, index) => {
    const until = rows[index - 1]?.signsFrom.getTime() ?? Number.POSITIVE_INFINITY;
    if (until + OVERLAP_MS <= now) return [];
    const role = row.signsFrom.getTime() > now ? 'next' : until > now ? 'current' : 'retired';
    return { ...row, role } satisfies Listed;
  });
}

async function currentSigner(tx: Transaction): Promise<Signer | undefined> {
  const current = (await listed(tx)).find(({ role }) => role === 'current');
  const pem = current && (await privateKeys.open(current.sealed));
  return pem ? { kid: current.id, key: await importPKCS8(pem, ALGORITHM) } : undefined;
}

async function addKey(tx: Transaction, signsFrom: number): Promise<Signer> {
  const { publicKey, privateKey } = await generateKeyPair(ALGORITHM, { extractable: true });
  const { kty, n, e } = await exportJWK(publicKey);
  const [id, sealed] = [
    await calculateJwkThumbprint({ kty, n, e }),
    await privateKeys.seal(await exportPKCS8(privateKey)),
  ];
  await tx.signingKey.create({
    data: { id, sealed, publicJwk: { kty, n, e }, signsFrom: new Date(signsFrom) },
  });
  return { kid: id, key: privateKey };
}

function inTurn<Result>(work: (tx: Transaction) => Promise<Result>): Promise<Result> {
  return transaction(async (tx) => {
    await lock(tx, 'signing-keys');
    return work(tx);
  });
}
