import type { Channel } from '@/lib/auth/factors';
import type { Consent } from '@/lib/auth/policy';
import type { Visitor } from '../caller';
import { policyFor, situationOfCaller } from '../config/policy';
import { db, type Transaction } from '../database/client';
import type { ConsentRecord } from '../database/generated/client';
import { transactionOnce } from '../idempotency/once';
import { notFound, Problem } from '../problem';
import { countSubmission } from '../rate-limits/attempts';
import type { Seen } from '../versions';
import { holdAccount } from './account';

/** `isAccepted` is undefined until the user has answered for this version. */
export type ConsentStanding = Consent & { isAccepted?: boolean; answeredAt?: Date };

const MAX_LISTED = 100;

export async function pendingConsents(
  tx: Transaction,
  userId: string,
  all: readonly Consent[],
): Promise<Consent[]> {
  const standings = await standingsOn(tx, userId, all);
  return all.filter((_, index) => {
    const { isAccepted, isRequired } = standings[index] ?? {};
    return isAccepted === undefined || (isRequired && !isAccepted);
  });
}

/** With the very words that were shown. Records are added, never changed. */
export async function recordConsent(
  tx: Transaction,
  userId: string,
  { id, version, text }: Consent,
  isAccepted: boolean,
): Promise<void> {
  await tx.consentRecord.create({ data: { userId, consentId: id, version, text, isAccepted } });
}

export async function recordDisclosure(
  tx: Transaction,
  userId: string,
  { channel, address, disclosure }: { channel: Channel; address: string; disclosure: string },
): Promise<void> {
  await tx.consentRecord.create({
    data: {
      userId,
      consentId: `channel:${channel}`,
      version: '',
      text: disclosure,
      address,
      isAccepted: true,
    },
  });
}

/** What is asked of the caller today, and the latest disclosures that they were shown. */
export async function listConsents(
  caller: Visitor,
): Promise<{ consents: ConsentStanding[]; disclosures: ConsentRecord[] }> {
  const userId = caller.user.id;
  return {
    consents: await standingsOn(
      db(),
      userId,
      await policyFor('consents', await situationOfCaller(caller)),
    ),
    disclosures: await db().consentRecord.findMany({
      where: { userId, address: { not: null } },
      orderBy: { id: 'desc' },
      take: MAX_LISTED,
    }),
  };
}

export async function answerConsent(
  caller: Visitor,
  id: string,
  isAccepted: boolean,
  { version }: Seen = {},
): Promise<void> {
  await countSubmission(caller.client);
  const consent = (await policyFor('consents', await situationOfCaller(caller))).find(
    (one) => one.id === id,
  );
  if (!consent) throw notFound('consent');
  if (version !== undefined && version !== consent.version)
    throw new Problem(
      'stale',
      'This text has changed since you opened the page. Read it, then answer again.',
    );
  if (consent.isRequired && !isAccepted) {
    throw new Problem(
      'conflict',
      'An account needs this consent. To withdraw it, delete the account.',
    );
  }
  await transactionOnce(caller, async (tx) => {
    await holdAccount(tx, caller.user.id);
    const [standing] = await standingsOn(tx, caller.user.id, [consent]);
    if (standing?.isAccepted !== isAccepted)
      await recordConsent(tx, caller.user.id, consent, isAccepted);
  });
}

async function standingsOn(
  tx: Transaction,
  userId: string,
  all: readonly Consent[],
): Promise<ConsentStanding[]> {
  const standings: ConsentStanding[] = [];
  for (const consent of all) {
    const where = { userId, consentId: consent.id, version: consent.version };
    const latest = await tx.consentRecord.findFirst({ where, orderBy: { id: 'desc' } });
    standings.push({ ...consent, isAccepted: latest?.isAccepted, answeredAt: latest?.createdAt });
  }
  return standings;
}
