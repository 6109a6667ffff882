import { authConfig } from '@/auth.config';
import { remember } from '@/lib/collections';
import { type ImportReport, type ImportRow, MAX_ROWS } from '@/lib/console/imports';
import { queryOf } from '@/lib/query';
import { text } from '@/lib/text';
import type { Actor } from '../access/actor';
import { securityOf } from '../access/enter';
import { type Work, writing } from '../access/writing';
import { policyFor, situationOfCaller } from '../config/policy';
import { db, lock } from '../database/client';
import { EMAIL_COLUMN, inBatches, previewFlag, rowFor, rule, ruleOutRepeats } from '../files/rows';
import { decodeText, readLines, readTable, tooManyRows } from '../files/table';
import { invalid, type Problem, parseInput } from '../problem';
import { countBulkInvitations, hasRoomForMessage } from '../rate-limits/attempts';
import {
  MAX_PENDING,
  NO_ROOM,
  openInvitations,
  refusalOfAddress,
  refusalOfRoles,
  writeInvitations,
} from './inviting';
import { roleResolver } from './role-cells';
import { isRoleOf, rulesOf } from './rules';

/** `inferred` come from the `inferRoles` hook. */
type Invitee = { row: ImportRow; roles: string[]; inferred?: string[] };

/** Its roles are cells, not yet ids. */
type Typed = { row: ImportRow; roles: string[] };

const COLUMNS = {
  email: EMAIL_COLUMN,
  roles: ['role', 'roles', 'rolename', 'rolenames', 'roleid', 'roleids'],
};

const BATCH = 500;

export const bulkOptions = queryOf({
  preview: previewFlag,
  /** The id of the role for the rows that name none. */
  role: text('role', 200).optional(),
});

/**
 * Invites by mail each address in a CSV file or pasted rows. Members and those already invited are
 * skipped, so it can be run again, also after a failure halfway.
 */
export async function inviteInBulk(
  given: Actor,
  file: Uint8Array,
  query: unknown,
): Promise<ImportReport> {
  given.require('invite', 'member');
  const { preview, role } = parseInput(bulkOptions, query);
  const { typed, ignoredColumns } = readInvitees(decodeText(file));
  const rules = await rulesOf(db(), given.tenant);
  if (role && !isRoleOf(rules, role)) throw invalid('role', `There is no role "${role}".`);
  const resolve = roleResolver(rules);
  const invitees: Invitee[] = typed.map(({ row, roles }) => ({
    row,
    roles: roles.length === 0 && role ? [role] : resolve(row, roles),
  }));
  ruleOutRepeats(invitees, ({ roles }) => roles.toSorted().join());
  await addInferredRoles(given, invitees);

  const room =
    MAX_PENDING - (await db().invitation.count({ where: openInvitations(given.tenant.id) }));
  for (const batch of inBatches(toAdd(invitees), BATCH))
    await judge({ actor: given, tx: db() }, batch);
  for (const { row } of toAdd(invitees).slice(Math.max(0, room))) rule(row, 'error', NO_ROOM);
  if (!preview) {
    for (const batch of inBatches(toAdd(invitees), BATCH))
      await writing(given, (work) => send(work, batch));
  }
  return { rows: invitees.map(({ row }) => row), ignoredColumns };
}

function readInvitees(content: string): { typed: Typed[]; ignoredColumns: string[] } {
  const table = readTable(content, COLUMNS);
  if (table) {
    const typed = table.entries.map(({ line, values: { email = '', roles }, fault }) => {
      const row = rowFor(line, email);
      rule(row, 'error', fault);
      return { row, roles: roles ? [roles] : [] };
    });
    return { typed, ignoredColumns: table.ignored };
  }

  // Without a header, a row is an address and then its roles, or only addresses.
  const typed = readLines(content).flatMap(({ line, cells }): Typed[] => {
    const addresses = cells.filter((cell) => cell.includes('@'));
    if (addresses.length > 1)
      return addresses.map((cell) => ({ row: rowFor(line, cell), roles: [] }));
    const at = Math.max(0, cells.indexOf(addresses[0] ?? ''));
    return [
      {
        row: rowFor(line, addresses[0] ?? cells.find(Boolean) ?? ''),
        roles: cells.slice(at + 1).filter(Boolean),
      },
    ];
  });
  if (typed.length > MAX_ROWS) throw tooManyRows();
  return { typed, ignoredColumns: [] };
}

async function addInferredRoles(actor: Actor, invitees: readonly Invitee[]): Promise<void> {
  const situation = await situationOfCaller(actor);
  for (const invitee of toAdd(invitees))
    invitee.inferred =
      (await authConfig.hooks.inferRoles?.({ email: invitee.row.email }, situation)) ?? [];
}

/** For the preview, and again under the locks. */
async function judge({ actor, tx }: Work, invitees: readonly Invitee[]): Promise<void> {
  actor.require('invite', 'member');
  const [tenantId, email] = [actor.tenant.id, { in: invitees.map(({ row }) => row.email) }];
  const rules = await rulesOf(tx, actor.tenant);
  const [policy, security] = [
    await policyFor('invitations', await situationOfCaller(actor, tx)),
    await securityOf(tx, tenantId),
  ];
  const emailsOf = (rows: { email: string }[]): Set<string> =>
    new Set(rows.map((one) => one.email));
  const select = { email: true } as const;
  const members = emailsOf(
    await tx.user.findMany({ where: { email, memberships: { some: { tenantId } } }, select }),
  );
  const invited = emailsOf(
    await tx.invitation.findMany({ where: { ...openInvitations(tenantId), email }, select }),
  );

  const refusals = new Map<string, Problem | undefined>();
  for (const invitee of invitees) {
    const { row, roles, inferred = [] } = invitee;
    row.detail =
      allRoles(invitee)
        .map((id) => rules.roles.find((role) => role.id === id)?.name ?? id)
        .join(', ') || 'No role';
    const refusal = remember(refusals, JSON.stringify([roles, inferred]), () =>
      refusalOfRoles(actor, rules, { roles, inferred, offered: policy.roles }),
    );
    rule(row, 'skip', members.has(row.email) ? 'Already a member.' : undefined);
    rule(row, 'skip', invited.has(row.email) ? 'Already invited.' : undefined);
    rule(row, 'error', (refusal ?? refusalOfAddress(security, row.email))?.message);
  }
}

async function send(work: Work, batch: readonly Invitee[]): Promise<void> {
  const { actor, tx } = work;
  await lock(tx, `invitations:${actor.tenant.id}`);
  await judge(work, batch);
  const room =
    MAX_PENDING - (await tx.invitation.count({ where: openInvitations(actor.tenant.id) }));
  for (const [index, { row }] of toAdd(batch).entries()) {
    rule(row, 'error', index >= room ? NO_ROOM : undefined);
    if (row.outcome === 'add' && !(await hasRoomForMessage(tx, 'invited', row.email)))
      rule(row, 'error', 'This address has had too many invitations. Try again later.');
  }
  const sending = toAdd(batch).map((invitee) => ({
    email: invitee.row.email,
    roles: allRoles(invitee),
  }));
  if (sending.length === 0) return;
  await countBulkInvitations(tx, actor.user.id, sending.length);
  await writeInvitations(work, sending, 'bulk');
}

function allRoles({ roles, inferred = [] }: Invitee): string[] {
  return [...new Set([...roles, ...inferred])];
}

function toAdd(invitees: readonly Invitee[]): Invitee[] {
  return invitees.filter(({ row }) => row.outcome === 'add');
}
