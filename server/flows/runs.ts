import type { DeviceTokens, Transport } from '@/lib/auth/flow';
import type { Fields } from '@/lib/forms';
import { sealFor } from '../crypto/seal';
import { hashToken, looksLikeToken, randomToken } from '../crypto/tokens';
import { db, type Transaction, transaction } from '../database/client';
import { Prisma } from '../database/generated/client';
import { purge } from '../database/purge';
import { Problem } from '../problem';
import type { Given } from './define';
import type { FlowState } from './state';

/** One user's way through a flow. */
export type Run = {
  id: string;
  flow: string;
  step: string;
  /** No form has been passed yet. */
  isFresh: boolean;
  given: Given;
  /** A program's. A browser's come as cookies. */
  devices?: DeviceTokens;
  next: string;
  transport: Transport;
  state: FlowState;
  /** What each passed form may show again, by its id, for when the user goes back. */
  typed?: Record<string, Fields>;
  /** A page resumes it only at an address that names it. */
  isInAddress?: boolean;
  expiresAt: number;
};

// Separate keys, so that a stored run read from the database is of no use as a token.
const untouchedRuns = sealFor<Run>('flow-untouched');
const storedRuns = sealFor<Run>('flow-state');

/** Until its first proof a run lives in its token, so that opening a form stores nothing. */
export function untouchedToken(run: Run): Promise<string> {
  return untouchedRuns.seal(run, new Date(run.expiresAt));
}

export async function loadRun(token: string): Promise<Run> {
  const run = looksLikeToken(token) ? await loadStored(token) : await loadUntouched(token);
  if (!run) throw flowGone();
  return run;
}

/** Uses up the token. Of several requests that race with it, the database lets one through. */
export async function spendToken(tx: Transaction, run: Run, token: string): Promise<void> {
  const { count } = looksLikeToken(token)
    ? await tx.flowRun.updateMany({
        where: { id: run.id, tokenHash: hashToken(token) },
        data: { tokenHash: null, sealed: null },
      })
    : await tx.flowRun.createMany({
        data: { id: run.id, expiresAt: new Date(run.expiresAt) },
        skipDuplicates: true,
      });
  if (count === 0) throw flowGone();
}

/** Keeps a run, whose last token was spent in `tx`, under a new one. */
export async function storeRun(tx: Transaction, run: Run): Promise<string> {
  const token = randomToken();
  const sealed = await storedRuns.seal(run, new Date(run.expiresAt));
  await tx.flowRun.updateMany({
    where: { id: run.id },
    data: { tokenHash: hashToken(token), sealed },
  });
  return token;
}

/**
 * For runs that their browser gives up. A copy of a token is then dead too, and so are the answers
 * kept for retries. A browser that missed an answer names its run by the token that was spent on it.
 */
export function endRuns(tokens: string[]): Promise<void> {
  const hashes = { in: tokens.map(hashToken) };
  return transaction(async (tx) => {
    const found = await tx.flowRun.findMany({
      where: { OR: [{ tokenHash: hashes }, { spentHash: hashes }] },
      select: { id: true, runId: true },
    });
    const ids = { in: found.map(({ id, runId }) => runId ?? id) };
    await tx.flowRun.updateMany({ where: { id: ids }, data: { tokenHash: null, sealed: null } });
    await tx.flowRun.deleteMany({ where: { runId: ids } });
  });
}

export function sweepRuns(expiredBy: Date): Promise<void> {
  return purge('FlowRun', Prisma.sql`"expiresAt" <= ${expiredBy}`);
}

export function flowGone(): Problem {
  return new Problem('flow_gone', 'This form has expired or was already used. Start again.');
}

export function isGone(error: unknown): boolean {
  return error instanceof Problem && error.code === 'flow_gone';
}

export function nullIfGone(error: unknown): null {
  if (isGone(error)) return null;
  throw error;
}

async function loadStored(token: string): Promise<Run | null> {
  const row = await db().flowRun.findUnique({ where: { tokenHash: hashToken(token) } });
  return row?.sealed ? storedRuns.open(row.sealed) : null;
}

async function loadUntouched(token: string): Promise<Run | null> {
  const run = await untouchedRuns.open(token);
  return run && (await db().flowRun.count({ where: { id: run.id } })) === 0 ? run : null;
}
