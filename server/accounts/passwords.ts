import { hash, parseOptions, verify } from '@node-rs/argon2';
import pLimit from 'p-limit';
import { randomToken } from '../crypto/tokens';
import { unavailable } from '../health';
import { singleton } from '../singleton';

/** The library's default algorithm is argon2id. */
const COST = { memoryCost: 19_456, timeCost: 2, parallelism: 1 };

// Each hash holds 19 MiB and one of Node's four worker threads, which files and DNS also need.
const MAX_AT_ONCE = 2;
const MAX_WAITING = 1000;

const queue = singleton('hash-queue', () => pLimit(MAX_AT_ONCE));
const decoyHash = singleton('decoy-hash', () => hash(randomToken(), COST));

export function hashPassword(password: string): Promise<string> {
  return inTurn(() => hash(password.normalize('NFC'), COST));
}

export async function verifyPassword(stored: string | null, password: string): Promise<boolean> {
  // Hash even without an account, so that timing does not reveal which addresses exist.
  const against = stored ?? (await decoyHash());
  const matches = await inTurn(() => verify(against, password.normalize('NFC')));
  return matches && stored !== null;
}

export function isOutdated(stored: string): boolean {
  const { memoryCost, timeCost } = parseOptions(stored);
  const isWeaker = memoryCost < COST.memoryCost || timeCost < COST.timeCost;
  return isWeaker || !stored.startsWith('$argon2id$');
}

async function inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
  if (queue().pendingCount >= MAX_WAITING) throw unavailable();
  return queue()(work);
}
