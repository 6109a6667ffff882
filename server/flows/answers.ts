import { type Seal, sealFor } from '../crypto/seal';
import { hashToken } from '../crypto/tokens';
import { db, type Transaction } from '../database/client';
import type { FlowOutcome, Paused } from './runner';
import { flowGone, type Run } from './runs';

// An answer may hold tokens, so it is encrypted under a key that only the same request gives again.
// Its row is a FlowRun without a token, and is swept with those.

/** One sending of a form, which a retry repeats. None of it is stored. */
export type Sending = {
  /** Known only to whoever sent it. */
  secret: string;
  /** The action and the input. */
  content: string;
  /** The cookies that came with it. */
  held: readonly string[];
};

export type Answer = { outcome: FlowOutcome; run: Pick<Run, 'id' | 'typed' | 'isInAddress'> };

type Kept = Answer & { heldHash: string };

/** Do it first in the transaction: of two copies of one request, the second stops here. */
export async function claimAnswer(
  tx: Transaction,
  sending: Sending,
  { run, token }: Pick<Paused, 'run' | 'token'>,
  expiresAt: Date,
): Promise<void> {
  const data = { id: idOf(sending), runId: run.id, spentHash: hashToken(token), expiresAt };
  if ((await tx.flowRun.createMany({ data, skipDuplicates: true })).count === 0) throw flowGone();
}

export async function keepAnswer(
  tx: Transaction,
  sending: Sending,
  { outcome, run: { id, typed, isInAddress } }: Answer,
): Promise<void> {
  const kept = { outcome, run: { id, typed, isInAddress }, heldHash: heldHashOf(sending) };
  const sealed = await sealOf(sending).seal(kept);
  await tx.flowRun.updateMany({ where: { id: idOf(sending) }, data: { sealed } });
}

/**
 * The answer that this sending got before, if `stands` still holds of it. Any other under its secret
 * is dropped, or the content, which may be a code, could be guessed at outside the budgets.
 */
export async function recallAnswer<Recalled>(
  sending: Sending,
  stands: (answer: Answer) => Promise<Recalled | null>,
): Promise<Recalled | null> {
  const row = await db().flowRun.findUnique({ where: { id: idOf(sending) } });
  if (!row) return null;
  const kept = row.expiresAt > new Date() && (await sealOf(sending).open(row.sealed ?? ''));
  const recalled = kept && isOwed(kept, sending) ? await stands(revived(kept)) : null;
  if (!recalled) await db().flowRun.deleteMany({ where: { id: row.id } });
  return recalled;
}

/** What the answer to a token is kept under, where the token alone is enough to see it again. */
export function receiptOf(token: string): Sending {
  return { secret: `receipt:${token}`, content: '', held: [] };
}

/** To the browser as it was, or to one that got the answer's cookies and lost only the page. */
function isOwed({ outcome: { reply, cookie }, heldHash }: Kept, sending: Sending): boolean {
  const gives = reply.status === 'pending' ? reply.token : cookie?.token;
  return heldHash === heldHashOf(sending) || gives === undefined || sending.held.includes(gives);
}

function revived({ outcome, run }: Kept): Answer {
  const { cookie } = outcome;
  return {
    run,
    outcome: { ...outcome, cookie: cookie && { ...cookie, expiresAt: new Date(cookie.expiresAt) } },
  };
}

function idOf({ secret }: Sending): string {
  return `answer:${hashToken(secret)}`;
}

function heldHashOf({ held }: Sending): string {
  return hashToken(JSON.stringify(held));
}

function sealOf({ secret, content }: Sending): Seal<Kept> {
  return sealFor<Kept>(`flow-answer:${hashToken(JSON.stringify([secret, content]))}`);
}
