import { isDeepStrictEqual } from 'node:util';
import { coversResource, type Issue, type OwnCatalog, ValidationError } from '@/lib/authz';
import { own } from '@/lib/collections';
import { nameOf } from '@/lib/console/drafts';
import { ownCatalog } from '@/lib/console/own-catalog';
import type { Actor } from '../access/actor';
import type { TenantRules } from '../access/delegation';
import { engine } from '../access/engine';
import { catalogWith } from '../access/own-catalog';
import { prismaStore } from '../access/store/prisma';
import { recordEvent } from '../audit/events';
import { db } from '../database/client';
import { invalid, Problem, parseInput } from '../problem';
import { versionOf } from '../versions';
import { type AccessChange, changingAccess, requireFullAdmin, rulesOf } from './rules';

export async function getOwnCatalog(actor: Actor): Promise<OwnCatalog> {
  actor.require('read', 'policy');
  return (await rulesOf(db(), actor.tenant)).catalog;
}

/** Names a version, for `If-Match`. */
export function basisOf(catalog: OwnCatalog): string {
  return versionOf(catalog);
}

/** `change` gets the catalog as it is once nobody else can change it, and gives the next. */
export function changeOwnCatalog(
  given: Actor,
  change: (current: OwnCatalog) => unknown,
): Promise<void> {
  const check = (actor: Actor): void => actor.require('edit', 'policy');
  return changingAccess(given, check, async (within) => {
    requireFullAdmin(within.actor, within.rules, 'declare resource types and attributes');
    await replaceCatalog(within, change(within.rules.catalog));
  });
}

async function replaceCatalog(within: AccessChange, input: unknown): Promise<void> {
  const { actor, tx, rules } = within;
  const [before, after] = [rules.catalog, parseInput(ownCatalog, input)];
  if (isDeepStrictEqual(before, after)) return;

  requireFreeNames(after);
  const next = { ...rules, ...catalogWith(after) };
  const [roles, policies] = [[...rules.roles], [...rules.policies]];
  await engine.admin.prepare({ roles, policies, catalog: next.catalog });
  requireRulesToHold(rules, next);
  await requireNothingLost(within, next);

  const [key, body] = [
    { owner: actor.tenant.id, kind: 'catalog', id: 'catalog' } as const,
    JSON.stringify(after),
  ];
  await tx.policyDefinition.upsert({
    where: { owner_kind_id: key },
    create: { ...key, tenantSlug: rules.scope, body },
    update: { body },
  });
  await engine.using(prismaStore(tx)).invalidate(rules.scope);
  await recordEvent(tx, actor, 'catalog.changed', { before, after });
}

function requireFreeNames({ resources = {}, subjectAttributes = {} }: OwnCatalog): void {
  const types = Object.keys(engine.builtIn.resources ?? {});
  const taken =
    Object.keys(resources).find((name) => types.some((type) => coversResource(name, type))) ??
    Object.keys(subjectAttributes).find((name) => own(engine.builtIn.subjectAttributes, name));
  if (taken !== undefined) throw invalid('name', `“${taken}” is built in. Choose another name.`);
}

function requireRulesToHold(rules: TenantRules, next: TenantRules): void {
  const known = issuesOf(rules);
  const issue = issuesOf(next).find(
    (one) => one.type === 'error' || !known.some((old) => isDeepStrictEqual(old, one)),
  );
  if (!issue) return;
  const broken = issue.roleId
    ? rules.roles.find(({ id }) => id === issue.roleId)
    : rules.policies.find(({ id }) => id === issue.policyId);
  const what = broken ? `“${nameOf(broken)}”` : 'a rule';
  throw new Problem('conflict', `That would break ${what}. ${issue.message}`);
}

/** A comparison of two types is only a warning, but it would switch a deny off. */
function issuesOf(rules: TenantRules): readonly Issue[] {
  try {
    return engine.assuming(rules).warnings.filter(({ code }) => code === 'TYPE_MISMATCH');
  } catch (error) {
    if (error instanceof ValidationError) return error.issues;
    throw error;
  }
}

async function requireNothingLost(
  { actor, tx, rules }: AccessChange,
  next: TenantRules,
): Promise<void> {
  const tenantId = actor.tenant.id;
  const changed = Object.entries(rules.subjectAttributes).flatMap(([name, type]) =>
    own(next.subjectAttributes, name) === type ? [] : name,
  );
  const [held] = await tx.$queryRaw<{ name: string }[]>`
    SELECT name FROM unnest(${changed}::text[]) name
    WHERE EXISTS (SELECT FROM "Membership" WHERE "tenantId" = ${tenantId} AND attributes ? name)`;
  if (held)
    throw new Problem('conflict', `Members have a value for “${held.name}”. Clear those first.`);

  const tested = (await tx.accessTest.findMany({ where: { tenantId } })).find(
    ({ action, resource }) =>
      own(rules.catalog.resources, resource) &&
      !own(next.resources, resource)?.actions?.includes(action),
  );
  if (tested) {
    const message = `A test case asks about “${tested.action}” on “${tested.resource}”. Delete it first.`;
    throw new Problem('conflict', message);
  }
}
