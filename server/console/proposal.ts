import { z } from 'zod';
import { type Issue, refusal, type Subject, ValidationError } from '@/lib/authz';
import { coversScope } from '@/lib/authz/patterns';
import { isObject } from '@/lib/collections';
import {
  ANY_BASIS,
  type Checked,
  type Definition,
  type Draft,
  isPolicy,
  KINDS,
  type Kind,
  MAX_DEFINITION_BYTES,
  nameOf,
  SOME_BASIS,
} from '@/lib/console/drafts';
import { counted, line, text } from '@/lib/text';
import { platformResources } from '../access/account-rules';
import type { Actor } from '../access/actor';
import type { TenantRules } from '../access/delegation';
import { engine } from '../access/engine';
import { isAssignable } from '../access/roles';
import { prismaStore } from '../access/store/prisma';
import { db } from '../database/client';
import { invalid, notFound, Problem, parseInput } from '../problem';
import { type AccessChange, requireFullAdmin, rulesOf } from '../tenants/rules';
import { type Head, headOf } from './history';
import { replacing, requireRoleChange } from './role-changes';

/** A draft that is valid and that the actor may make, with the rules as they are and would be. */
export type Proposal = {
  draft: Draft;
  before: TenantRules;
  after: TenantRules;
  /** A member as they would then be. */
  afterwards(subject: Subject): Subject;
};

const MAX_OWN = 200;

/** Every instance keeps a tenant's rules in memory, and a decision grows with them. */
const MAX_OWN_BYTES = 4_000_000;

const NEW_ID = /^[a-z\d][\w-]*$/i;

export const definitionKey = z.strictObject({
  kind: z.enum(['roles', 'policies'], 'kind must be roles or policies.'),
  id: line('The id', 200),
});

export const draftRequest = definitionKey.extend({
  definition: z
    .custom<Definition>(isObject, 'definition must be an object, or null to delete.')
    .nullable(),
  basis: text('basis', 100),
  replacement: line('The replacement', 200).nullish(),
});

/** It refuses an actor who may edit neither kind before it looks at the input. */
export function readDraft(actor: Actor, input: unknown): Draft {
  if (!actor.can('edit', 'policy')) actor.require('edit', 'role');
  const draft = parseInput(draftRequest, input);
  requireEditor(actor, draft);
  const { definition, id } = draft;
  if (!definition) return draft;
  if (definition.id !== id) throw invalid('id', `The id must stay "${id}".`);
  // Whatever it says, it applies here alone.
  return { ...draft, definition: { ...definition, scope: actor.tenant.slug } };
}

export function requireEditor(actor: Actor, { kind }: Draft): void {
  actor.require('read', KINDS[kind]);
  actor.require('edit', KINDS[kind]);
}

/** Errors and warnings, for an editor to show as the admin types. */
export async function checkDraft(actor: Actor, input: unknown): Promise<Checked> {
  const draft = readDraft(actor, input);
  try {
    return {
      issues: await vet({ actor, tx: db(), rules: await rulesOf(db(), actor.tenant) }, draft),
    };
  } catch (error) {
    if (error instanceof ValidationError) return { issues: [...error.issues] };
    throw error;
  }
}

export async function propose(within: AccessChange, draft: Draft): Promise<Proposal> {
  const [{ actor, tx, rules: before }, { kind, id, definition, replacement }] = [within, draft];
  if (kind === 'policies') requireFullAdmin(actor, before, 'edit policies');
  requireBasis(await headOf(tx, actor.tenant, kind, id), draft);
  await vet(within, draft);

  const exists = before[kind].some((one) => one.id === id);
  if (!exists && !definition) throw notFound(KINDS[kind]);
  if (
    !exists &&
    (await tx.policyDefinition.count({ where: { owner: actor.tenant.id, kind } })) >= MAX_OWN
  )
    throw new Problem(
      'conflict',
      `A workspace has at most ${counted(MAX_OWN, KINDS[kind])} of its own.`,
    );
  if (kind === 'roles') await requireRoleChange(within, draft);

  const isReplaced = kind === 'roles' && !definition;
  return {
    ...{ draft, before, after: withDraft(before, draft) },
    afterwards: (subject) => (isReplaced ? replacing(subject, id, replacement) : subject),
  };
}

export function withDraft(rules: TenantRules, { kind, id, definition }: Draft): TenantRules {
  const others = rules[kind].filter((one) => one.id !== id);
  return { ...rules, [kind]: definition ? [...others, definition] : others };
}

export function requireBasis(head: Head, { kind, id, basis }: Draft): void {
  if (head.basis === basis || basis === ANY_BASIS) return;
  const what = KINDS[kind];
  if (basis === SOME_BASIS) {
    if (head.body !== null) return;
    throw noneToChange(kind, id);
  }
  if (basis === '') throw new Problem('stale', `There is already a ${what} with the id "${id}".`);
  const happened = head.body === null ? 'deleted' : 'changed';
  throw new Problem(
    'stale',
    `Someone ${happened} this ${what} after you opened it. Nothing was saved.`,
  );
}

export function noneToChange(kind: Kind, id: string): Problem {
  return new Problem('stale', `There is no ${KINDS[kind]} with the id "${id}".`);
}

export function requireSmallEnough(kind: Kind, definition: Definition): void {
  if (Buffer.byteLength(JSON.stringify(definition)) > MAX_DEFINITION_BYTES)
    throw refusal('TOO_LARGE', '', `A ${KINDS[kind]} has at most 200 kB as JSON. Split it.`);
}

/** @throws {ValidationError} */
async function vet(within: AccessChange, draft: Draft): Promise<Issue[]> {
  const [{ tx, rules }, { kind, id, definition }] = [within, draft];
  if (definition) {
    requireSmallEnough(kind, definition);
    await requireRoom(within, draft);
  }
  const { admin } = engine.using(prismaStore(tx));
  const warnings = await admin.dryRun({
    kind,
    id,
    scope: rules.scope,
    definition: definition ?? undefined,
  });
  if (!definition) return warnings;

  const isNew = !rules[kind].some((one) => one.id === id);
  if (isNew && (!NEW_ID.test(id) || id === 'new'))
    throw refusal('INVALID_TYPE', 'id', 'An id has letters, digits, - and _, and is not "new".');
  requireOfTenant(definition);
  if (isPolicy(definition)) return warnings;

  // The console would show it as if it were in force.
  const away = definition.permissions.findIndex(({ scope }) => !coversScope(scope, rules.scope));
  if (away >= 0)
    throw refusal(
      'INVALID_TYPE',
      `permissions[${away}].scope`,
      'This permission names another workspace, so it would do nothing. Remove its scope.',
    );

  // Invitations and files name a role by what it is called.
  const name = nameOf(definition).toLowerCase();
  if (rules.roles.some((one) => one.id !== id && nameOf(one).toLowerCase() === name))
    throw refusal(
      'DUPLICATE_ROLE_ID',
      'name',
      `There is already a role called “${nameOf(definition)}”.`,
    );
  return warnings;
}

/** A tenant that is over the limit keeps what it has, and can make any change that adds nothing. */
async function requireRoom(
  { actor, tx }: AccessChange,
  { kind, id, definition }: Draft,
): Promise<void> {
  const [stored] = await tx.$queryRaw<{ total: number; replaced: number }[]>`
    SELECT coalesce(sum(octet_length(body)), 0)::int AS total,
      coalesce(sum(octet_length(body)) FILTER (WHERE kind::text = ${kind} AND id = ${id}), 0)::int AS replaced
    FROM "PolicyDefinition" WHERE owner = ${actor.tenant.id} AND kind <> 'catalog'`;
  const { total = 0, replaced = 0 } = stored ?? {};
  const growth = Buffer.byteLength(JSON.stringify(definition)) - replaced;
  if (growth <= 0 || total + growth <= MAX_OWN_BYTES) return;
  const [most, wanted] = [MAX_OWN_BYTES, total + growth].map(
    (bytes) => Math.ceil(bytes / 1e4) / 100,
  );
  throw refusal(
    'TOO_LARGE',
    '',
    `A workspace’s roles and policies have at most ${most} MB as JSON in all, and this would make ${wanted} MB. Shorten or delete some first.`,
  );
}

function requireOfTenant(definition: Definition): void {
  const [parents, resources] = isPolicy(definition)
    ? [[], definition.rules.flatMap((rule) => rule.resources)]
    : [definition.inherits ?? [], definition.permissions.map(({ resource }) => resource)];
  const stray =
    parents.find((id) => !isAssignable(id)) ??
    resources.find((type) => Object.hasOwn(platformResources, type));
  if (stray !== undefined)
    throw refusal(
      'UNKNOWN_RESOURCE',
      '',
      `"${stray}" belongs to the platform, not to a workspace.`,
    );
}
