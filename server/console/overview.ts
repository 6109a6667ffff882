import type { Role } from '@/lib/authz';
import { type Definition, KINDS, type Kind } from '@/lib/console/drafts';
import type { AuditEntry } from '@/lib/console/events';
import { definitionsOf } from '@/lib/console/events';
import type { Vocabulary } from '@/lib/console/vocabulary';
import type { Actor } from '../access/actor';
import { db } from '../database/client';
import { canHandOut, hasEveryRight, isRoleOf, rulesOf } from '../tenants/rules';
import { listDeleted, visibleIn } from './history';
import { comparisonsOf, vocabularyFor } from './vocabulary';

export type Overview = {
  definitions: (Definition & { isOwn: boolean })[];
  /** Without their permissions, for an actor who may not read roles. */
  roles: Role[];
  vocabulary: Vocabulary;
  /** Whether to offer the editor for that id. A save checks again. */
  mayEdit(id?: string): boolean;
};

/** What the pages about roles and policies draw on. `shown` are those whose ids need names. */
export async function overviewOf(
  actor: Actor,
  kind: Kind,
  shown: readonly (Definition | null)[] = [],
): Promise<Overview> {
  actor.require('read', KINDS[kind]);
  const rules = await rulesOf(db(), actor.tenant);
  const roles = (visibleIn(rules, 'roles') as Role[]).map((role) =>
    actor.can('read', 'role') ? role : { id: role.id, name: role.name, permissions: [] },
  );
  return {
    definitions: visibleIn(rules, kind).map((one) => ({
      ...one,
      isOwn: one.scope === rules.scope,
    })),
    roles,
    vocabulary: await vocabularyFor(
      actor,
      rules,
      comparisonsOf(kind === 'roles' ? [...shown, ...roles] : shown),
    ),
    mayEdit: (id = '') =>
      actor.can('edit', KINDS[kind]) &&
      (kind === 'policies'
        ? hasEveryRight(actor, rules)
        : !isRoleOf(rules, id) || canHandOut(actor, rules, id)),
  };
}

/** By role, the members who hold it anywhere. */
export async function countHolders(actor: Actor): Promise<Map<string, number>> {
  actor.require('read', 'role');
  const rows = await db().$queryRaw<{ roleId: string; holders: number }[]>`
    SELECT "roleId", count(DISTINCT "userId" COLLATE "C")::int AS holders FROM "RoleAssignment"
    WHERE "tenantId" = ${actor.tenant.id} AND ("endsAt" IS NULL OR "endsAt" > ${new Date()}) GROUP BY 1`;
  return new Map(rows.map(({ roleId, holders }) => [roleId, holders]));
}

/** Those that a new one cannot have: the platform's too, and deleted ones with their history. */
export async function takenIds(actor: Actor, kind: Kind): Promise<string[]> {
  actor.require('edit', KINDS[kind]);
  const rules = await rulesOf(db(), actor.tenant);
  return [...rules[kind], ...(await listDeleted(actor, kind))].map(({ id }) => id);
}

/** For the sentences of the roles and policies in these entries. */
export async function wordsForLog(
  actor: Actor,
  entries: readonly AuditEntry[],
): Promise<Vocabulary> {
  actor.require('read', 'auditLog');
  return vocabularyFor(
    actor,
    await rulesOf(db(), actor.tenant),
    comparisonsOf(entries.flatMap(definitionsOf)),
  );
}
