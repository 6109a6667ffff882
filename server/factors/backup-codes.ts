import { randomInt } from 'node:crypto';
import { hashToken } from '../crypto/tokens';
import { db, type Transaction } from '../database/client';

const COUNT = 10;

/** Crockford's base 32, which has no letters that look like digits. 24 of them are 120 bits. */
const ALPHABET = '0123456789abcdefghjkmnpqrstvwxyz';

/** The only time that they are known. Earlier ones stop working. */
export async function replaceBackupCodes(tx: Transaction, userId: string): Promise<string[]> {
  const codes = Array.from({ length: COUNT }, newCode);
  await tx.backupCode.deleteMany({ where: { userId } });
  await tx.backupCode.createMany({ data: codes.map((code) => ({ userId, hash: hashOf(code) })) });
  return codes;
}

export function countBackupCodes(tx: Transaction, userId: string): Promise<number> {
  return tx.backupCode.count({ where: { userId } });
}

export async function isBackupCode(userId: string, typed: string): Promise<boolean> {
  return (await db().backupCode.count({ where: { userId, hash: hashOf(typed) } })) > 0;
}

/** False if another request has used it first. */
export async function spendBackupCode(
  tx: Transaction,
  userId: string,
  typed: string,
): Promise<boolean> {
  return (await tx.backupCode.deleteMany({ where: { userId, hash: hashOf(typed) } })).count > 0;
}

function newCode(): string {
  const group = (): string =>
    Array.from({ length: 4 }, () => ALPHABET[randomInt(ALPHABET.length)]).join('');
  return Array.from({ length: 6 }, group).join('-');
}

/** Forgives what copying from paper does. */
function hashOf(code: string): string {
  return hashToken(
    code.toLowerCase().replace(/[\s-]/g, '').replace(/o/g, '0').replace(/[il]/g, '1'),
  );
}
