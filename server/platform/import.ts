import { z } from 'zod';
import { username } from '@/lib/auth/identifier';
import { nameFrom, personName } from '@/lib/auth/user';
import type { ImportReport, ImportRow } from '@/lib/console/imports';
import { queryOf } from '@/lib/query';
import { orBlank } from '@/lib/text';
import { lockedWrite } from '../access/locked-write';
import { createAccount, type Profile } from '../accounts/create';
import { describeHash } from '../accounts/passwords';
import { recordEvent } from '../audit/events';
import type { Visitor } from '../caller';
import { situationOf } from '../config/policy';
import { db } from '../database/client';
import { EMAIL_COLUMN, inBatches, previewFlag, rowFor, rule, ruleOutRepeats } from '../files/rows';
import { decodeText, type Entry, readTable } from '../files/table';
import { invalid, parseInput } from '../problem';
import { holdOperator, requireOperator } from './operating';

type Newcomer = {
  row: ImportRow;
  profile?: Omit<Profile, 'emailProvenAt'> & { isProven: boolean };
};

const COLUMNS = {
  email: EMAIL_COLUMN,
  name: ['name', 'fullname', 'displayname'],
  username: ['username'],
  hash: [
    'passwordhash',
    'hash',
    'password',
    'hashedpassword',
    'encryptedpassword',
    'passworddigest',
  ],
  verified: ['emailverified', 'verified'],
};

const BATCH = 200;

const profile = z.object({
  name: orBlank(personName),
  username: orBlank(username),
  verified: orBlank(
    z.stringbool({
      truthy: ['true', 't', 'yes', 'y', '1'],
      falsy: ['false', 'f', 'no', 'n', '0'],
      error: '“Email verified” must be true or false.',
    }),
  ),
});

/** Makes an account for each row of a CSV file. One that exists is left as it is. */
export async function importUsers(
  operator: Visitor,
  file: Uint8Array,
  query: unknown,
): Promise<ImportReport> {
  await requireOperator(operator);
  const { preview } = parseInput(queryOf({ preview: previewFlag }), query);
  const table = readTable(decodeText(file), COLUMNS);
  if (!table)
    throw invalid(
      'file',
      'The file needs a header with the columns email, name and password hash.',
    );

  const newcomers = table.entries.map(readNewcomer);
  ruleOutRepeats(newcomers, (one) => JSON.stringify(one.profile));
  await ruleOutTaken(newcomers);
  const adding = newcomers.filter(({ row }) => row.outcome === 'add');
  for (const batch of preview ? [] : inBatches(adding, BATCH)) await create(operator, batch);
  return { rows: newcomers.map(({ row }) => row), ignoredColumns: table.ignored };
}

function readNewcomer({ line, values, fault }: Entry<keyof typeof COLUMNS>): Newcomer {
  const [row, { data, error }] = [rowFor(line, values.email ?? ''), profile.safeParse(values)];
  const hash = values.hash ? describeHash(values.hash) : { kind: 'no password' };
  rule(
    row,
    'error',
    fault ?? error?.issues[0]?.message ?? ('fault' in hash ? hash.fault : undefined),
  );
  if (!data || 'fault' in hash || row.outcome !== 'add') return { row };

  const [name, isProven] = [data.name ?? nameFrom(row.email), data.verified ?? true];
  row.detail = [name, hash.kind, isProven ? [] : 'email not verified'].flat().join(' · ');
  const passwordHash = values.hash || null;
  return {
    row,
    profile: {
      email: row.email,
      name,
      username: data.username ?? undefined,
      passwordHash,
      isProven,
    },
  };
}

async function ruleOutTaken(newcomers: readonly Newcomer[]): Promise<void> {
  const profiles = newcomers.flatMap((one) => one.profile ?? []);
  const users = await db().$queryRaw<{ email: string; username: string | null }[]>`
    SELECT email, username FROM "User" WHERE email = ANY(${profiles.map(({ email }) => email)}::text[])
      OR username = ANY(${profiles.flatMap((one) => one.username ?? [])}::text[])`;
  const [emails, usernames] = [
    new Set(users.map(({ email }) => email)),
    new Set(users.map((one) => one.username)),
  ];
  for (const { row, profile: { username: wanted } = {} } of newcomers) {
    rule(row, 'skip', emails.has(row.email) ? 'Already has an account.' : undefined);
    if (!wanted || row.outcome !== 'add') continue;
    rule(row, 'error', usernames.has(wanted) ? `The username “${wanted}” is taken.` : undefined);
    usernames.add(wanted);
  }
}

async function create(operator: Visitor, batch: readonly Newcomer[]): Promise<void> {
  const skipped = await lockedWrite({ hold: (tx) => holdOperator(tx, operator) }, async (tx) => {
    const situation = situationOf({ client: operator.client, flow: 'import', tx });
    const taken: ImportRow[] = [];
    for (const { row, profile: given } of batch) {
      if (!given) continue;
      const { isProven, ...rest } = given;
      const id = await createAccount(
        { ...rest, emailProvenAt: isProven ? new Date() : undefined },
        situation,
        operator,
      );
      if (!id) taken.push(row);
    }
    await recordEvent(tx, operator, 'accounts.imported', { count: batch.length - taken.length });
    return taken;
  });
  // Only now, since a try that ended in a deadlock may have found otherwise.
  for (const row of skipped) rule(row, 'skip', 'Someone took this email or username meanwhile.');
}
