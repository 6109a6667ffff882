import { z } from 'zod';
import type { Tokens } from '@/lib/auth/flow';
import type { SessionList, SessionSummary } from '@/lib/auth/session';
import { text } from '@/lib/text';
import type { Caller } from '../caller';
import type { Client } from '../client';
import { policyFor, situationOfCaller } from '../config/policy';
import { credentials } from '../credentials';
import type { Session } from '../credentials/store';
import { MAX_TOKEN_LENGTH } from '../credentials/validate';
import { describeDevice } from '../delivery/user-agent';
import { transactionOnce } from '../idempotency/once';
import { notFound, Problem, parseInput } from '../problem';

const MAX_LISTED = 100;

export const refreshRequest = z.object({ refreshToken: text('refreshToken', MAX_TOKEN_LENGTH) });

export async function refreshTokens(input: unknown, client: Client): Promise<Tokens> {
  return credentials().refresh(parseInput(refreshRequest, input).refreshToken, client);
}

/** The caller's own session, then the others that were seen last. */
export async function listSessions({ user, session, client }: Caller): Promise<SessionList> {
  const all = await credentials().list(user.id);
  const current = all?.find(({ id }) => id === session.id);
  const others = (all ?? [])
    .filter((one) => one !== current)
    .sort((one, other) => other.lastSeenAt - one.lastSeenAt);

  const items = [
    summarizeSession(current ?? session, current?.metadata ?? client, true),
    ...others.slice(0, MAX_LISTED - 1).map((one) => summarizeSession(one, one.metadata, false)),
  ];
  return { items, total: all && others.length + 1 };
}

export async function endOwnSession(caller: Caller): Promise<void> {
  await credentials().revokeSession(caller.session, { reason: 'sign-out', by: caller });
}

/** Another user's session is as missing as one that never was. */
export async function endSession(caller: Caller, id: string): Promise<void> {
  if (id === caller.session.id) return endOwnSession(caller);
  await requireRecentProof(caller);
  const session = (await credentials().list(caller.user.id))?.find((one) => one.id === id);
  await transactionOnce(caller, async (tx) => {
    if (!session) throw notFound('session');
    await credentials().revokeSession(session, { reason: 'revoked', by: caller }, tx);
  });
}

export async function endOtherSessions(caller: Caller): Promise<void> {
  await requireRecentProof(caller);
  const { user, session } = caller;
  await transactionOnce(caller, (tx) =>
    credentials().revokeAll(user.id, { reason: 'revoked', by: caller, except: session.id }, tx),
  );
}

/** A session is only ever issued on a proof, so its age is that of the last one. */
export async function hasRecentProof(caller: Caller): Promise<boolean> {
  const { recentFor } = await policyFor('stepUp', await situationOfCaller(caller));
  return Date.now() - caller.session.createdAt < recentFor * 1000;
}

/** Or whoever has stolen a session could keep its owner signed out. */
async function requireRecentProof(caller: Caller): Promise<void> {
  if (await hasRecentProof(caller)) return;
  throw new Problem(
    'verification_required',
    'Confirm that it is you before you end another session.',
  );
}

/** When its user signed in. A step-up makes a new session, but is no sign-in. */
export function beginningOf({ claims, createdAt }: Session): number {
  return claims.beganAt ?? claims.signedInAt ?? createdAt;
}

export function summarizeSession(
  session: Session,
  { address, userAgent }: Client,
  isCurrent: boolean,
): SessionSummary {
  const [{ id, lastSeenAt }, createdAt] = [session, beginningOf(session)];
  return { id, ...describeDevice(userAgent), address, createdAt, lastSeenAt, isCurrent };
}
