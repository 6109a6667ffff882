import type { Policy } from '@/lib/authz';
import {
  type Definition,
  KINDS,
  type Kind,
  nameOf,
  type Opened,
  type Version,
} from '@/lib/console/drafts';
import { isStorable } from '@/lib/text';
import type { Actor, Tenant } from '../access/actor';
import type { TenantRules } from '../access/delegation';
import { isAssignable } from '../access/roles';
import { hashToken } from '../crypto/tokens';
import { db, type Transaction } from '../database/client';
import type { Revision } from '../database/generated/client';
import { notFound } from '../problem';
import { rulesOf } from '../tenants/rules';

type Key = { tenantId: string; kind: Kind; definitionId: string };

/** `isRecorded` is false where the engine's own API has written since the last revision. */
export type Head = Omit<Revision, keyof Key> & { isRecorded: boolean; basis: string };

const PAGE_SIZE = 20;
const MAX_DELETED = 50;

/** What stands now, and what a change to it must name as its basis. Without a `tenant`, it is shared. */
export async function headOf(
  tx: Transaction,
  tenant: Tenant | undefined,
  kind: Kind,
  id: string,
): Promise<Head> {
  const last =
    tenant &&
    (await tx.revision.findFirst({ where: keyOf(tenant, kind, id), orderBy: { number: 'desc' } }));
  const stored = await tx.policyDefinition.findUnique({
    where: { owner_kind_id: { owner: tenant?.id ?? '*', kind, id } },
  });
  const body = stored?.body ?? null;
  const isRecorded = body === (last?.body ?? null);
  const number = (last?.number ?? 0) + Number(!isRecorded);
  const { authorId = null, createdAt = stored?.updatedAt ?? new Date() } =
    (isRecorded && last) || {};
  const basis = body === null ? '' : `${number}.${hashToken(body).slice(0, 16)}`;
  return { number, body, authorId, createdAt, isRecorded, basis };
}

/** Call it after the change, with the head from before. Gives the new version's number. */
export async function addRevision(
  tx: Transaction,
  { tenant, user }: Pick<Actor, 'tenant' | 'user'>,
  { kind, id }: { kind: Kind; id: string },
  { isRecorded, basis: _basis, ...before }: Head,
): Promise<number> {
  const key = keyOf(tenant, kind, id);
  if (!isRecorded) await tx.revision.create({ data: { ...key, ...before } });
  const { body, number } = await headOf(tx, tenant, kind, id);
  await tx.revision.create({ data: { ...key, number, body, authorId: user.id } });
  return number;
}

/** Those that apply in the tenant. The platform's own roles and rules are left out. */
export function visibleIn(rules: TenantRules, kind: Kind): Definition[] {
  return kind === 'roles'
    ? rules.roles.filter(({ id }) => isAssignable(id))
    : rules.policies.filter((policy) => isVisibleIn(rules.scope, policy));
}

export function isVisibleIn(scope: string, policy: Policy): boolean {
  return (
    policy.scope === scope || policy.otherwise === 'deny' || !policy.rules.every(isAboutAccounts)
  );
}

export async function openDefinition(actor: Actor, kind: Kind, id: string): Promise<Opened> {
  actor.require('read', KINDS[kind]);
  if (!isStorable(id)) throw notFound(KINDS[kind]);
  const { body, number, basis } = await headOf(db(), actor.tenant, kind, id);
  if (number > 0) return { definition: parseBody(body), basis, origin: 'own' };

  const definition = visibleIn(await rulesOf(db(), actor.tenant), kind).find(
    (one) => one.id === id,
  );
  if (!definition) throw notFound(KINDS[kind]);
  const isShared = await db().policyDefinition.count({ where: { owner: '*', kind, id } });
  return { definition, basis: '', origin: isShared ? 'shared' : 'built-in' };
}

/** Newest first, from the version `upTo`. */
export async function listVersions(
  actor: Actor,
  kind: Kind,
  id: string,
  upTo = 2 ** 31 - 1,
): Promise<{ versions: Version[]; latest: number }> {
  actor.require('read', KINDS[kind]);
  if (!isStorable(id) || !Number.isInteger(upTo) || upTo < 1 || upTo >= 2 ** 31)
    throw notFound('version');
  const head = await headOf(db(), actor.tenant, kind, id);
  const recorded = await db().revision.findMany({
    where: { ...keyOf(actor.tenant, kind, id), number: { lte: Math.min(upTo, head.number) } },
    orderBy: { number: 'desc' },
    take: PAGE_SIZE + 1,
  });
  const rows = head.isRecorded || head.number > upTo ? recorded : [head, ...recorded];
  if (rows.length === 0) throw notFound('version');

  const authors = await db().user.findMany({
    where: { id: { in: rows.flatMap(({ authorId }) => authorId ?? []) } },
    select: { id: true, name: true },
  });
  const versions = rows.slice(0, PAGE_SIZE).map(({ number, body, authorId, createdAt }, index) => ({
    number,
    definition: parseBody(body),
    previous: parseBody(rows[index + 1]?.body ?? null),
    author: authorId && (authors.find((one) => one.id === authorId)?.name ?? 'A deleted user'),
    at: createdAt.getTime(),
  }));
  return { versions, latest: head.number };
}

/** The last to be deleted, which their history can bring back. */
export async function listDeleted(
  actor: Actor,
  kind: Kind,
): Promise<{ id: string; name: string }[]> {
  actor.require('read', KINDS[kind]);
  const rows = await db().$queryRaw<{ id: string; body: string }[]>`
    SELECT id, body FROM (
      SELECT DISTINCT ON ("definitionId") "definitionId" AS id, body, "createdAt" FROM "Revision" r
      WHERE "tenantId" = ${actor.tenant.id} AND kind = ${kind}::"DefinitionKind" AND body IS NOT NULL
        AND NOT EXISTS (SELECT FROM "PolicyDefinition"
          WHERE owner = r."tenantId" AND kind = r.kind AND id = r."definitionId")
      ORDER BY "definitionId", number DESC
    ) deleted ORDER BY "createdAt" DESC LIMIT ${MAX_DELETED}`;
  return rows.map(({ id, body }) => ({ id, name: nameOf(JSON.parse(body)) }));
}

/** Without its scope, so that it can be taken to another tenant. */
export function parseBody(body: string | null): Definition | null {
  if (body === null) return null;
  const { scope: _scope, ...definition } = JSON.parse(body);
  return definition;
}

function keyOf({ id: tenantId }: Tenant, kind: Kind, definitionId: string): Key {
  return { tenantId, kind, definitionId };
}

function isAboutAccounts({ resources }: { resources: readonly string[] }): boolean {
  return resources.every((resource) => resource === 'account');
}
