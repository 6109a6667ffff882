import { hash, parseOptions, verify } from '@node-rs/argon2';
import bcrypt from 'bcryptjs';
import pLimit from 'p-limit';
import { randomToken } from '../crypto/tokens';
import { unavailable } from '../problem';
import { singleton } from '../singleton';

/** The library's default algorithm is argon2id. */
const COST = { memoryCost: 19_456, timeCost: 2, parallelism: 1 };

// Each hash holds 19 MiB and one of Node's four worker threads, which files and DNS also need.
const MAX_AT_ONCE = 2;
const MAX_WAITING = 1000;

/** An imported hash costs its work at each guess, until its user signs in. */
const MAX_IMPORTED = { bcryptCost: 14, memoryCost: 262_144, timeCost: 10, parallelism: 16 };

const BCRYPT = /^\$2[aby]\$(\d\d)\$[./A-Za-z\d]{53}$/;

const queue = singleton('hash-queue', () => pLimit(MAX_AT_ONCE));
const decoyHash = singleton('decoy-hash', () => hash(randomToken(), COST));

export function hashPassword(password: string): Promise<string> {
  return inTurn(() => hash(password.normalize('NFC'), COST));
}

export async function verifyPassword(stored: string | null, password: string): Promise<boolean> {
  // Hash even without an account, so that timing does not reveal which addresses exist.
  const against = stored ?? (await decoyHash());
  const isRight = (typed: string): Promise<boolean> =>
    inTurn(() => (BCRYPT.test(against) ? bcrypt.compare(typed, against) : verify(against, typed)));
  // An imported hash may be of a password that was not normalised.
  const normal = password.normalize('NFC');
  const matches = (await isRight(normal)) || (normal !== password && (await isRight(password)));
  return matches && stored !== null;
}

export function isOutdated(stored: string): boolean {
  if (!stored.startsWith('$argon2id$')) return true;
  const { memoryCost, timeCost } = parseOptions(stored);
  return memoryCost < COST.memoryCost || timeCost < COST.timeCost;
}

/** What kind of hash another system has made, or why it cannot be taken. It never repeats the text. */
export function describeHash(given: string): { kind: 'bcrypt' | 'argon2' } | { fault: string } {
  const cost = BCRYPT.exec(given)?.[1];
  if (cost !== undefined) {
    return Number(cost) >= 4 && Number(cost) <= MAX_IMPORTED.bcryptCost
      ? { kind: 'bcrypt' }
      : { fault: `A bcrypt hash must have a cost from 4 to ${MAX_IMPORTED.bcryptCost}.` };
  }
  try {
    const options = parseOptions(given.slice(0, 1000));
    const limits = ['memoryCost', 'timeCost', 'parallelism'] as const;
    return limits.every((name) => options[name] <= MAX_IMPORTED[name])
      ? { kind: 'argon2' }
      : { fault: 'An argon2 hash may take at most 256 MiB, 10 passes and 16 lanes.' };
  } catch {
    return {
      fault: 'This is not a whole bcrypt or argon2 hash. Passwords themselves are not taken.',
    };
  }
}

async function inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
  if (queue().pendingCount >= MAX_WAITING) throw unavailable();
  return queue()(work);
}
