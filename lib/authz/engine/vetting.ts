import { type Issue, refusal, ValidationError } from '../errors';
import type { Policy, Role } from '../types';
import { freeze } from '../validation/frozen';
import { validate, within } from '../validation/validate';
import { type DefinitionCache, withStored } from './cache';
import { type Kind, ownScope, type Stored, type StoreReader } from './store';

/** Without a `definition`, the one of that id is to go. */
export type Change = {
  kind: Kind;
  scope: string | undefined;
  id: string;
  definition?: Role | Policy;
};

/** By scope, the versions at which a shared change was found to break nothing there. */
export type Vetted = Map<string | undefined, string>;

/**
 * Validates every scope that the change reaches, as it would then be, and gives the warnings about
 * the definition. Errors that were there before do not count, so they can be mended one by one.
 * It passes over the scopes in `vetted` that have not changed, and adds the others.
 */
export async function vet(
  store: StoreReader,
  cache: DefinitionCache,
  given: Change,
  vetted: Vetted = new Map(),
): Promise<Issue[]> {
  const { scope, definition } = given;
  const change = { ...given, definition: definition && freeze(structuredClone(definition)) };
  await cache.giveWay();
  if (scope !== undefined) return vetIn(cache, change, scope, await cache.stored(store, scope));

  const { manyScopes } = store;
  // Versions first: definitions read after them may be newer, but never older.
  const versions = await versionsIn(store);
  const shared = await cache.stored(store, undefined);
  const warnings = vetIn(cache, change, undefined, shared);
  if (!manyScopes) {
    for (const other of await store.scopes())
      vetIn(cache, change, other, await store.definitions(other));
    return warnings;
  }

  const due = [...versions].flatMap(([other, version]) =>
    other === undefined || vetted.get(other) === version ? [] : other,
  );
  for await (const [other, own] of manyScopes.ownDefinitions(due)) {
    await cache.giveWay();
    await cache.prepare(own);
    const [roles, policies] = [
      [...shared.roles, ...own.roles],
      [...shared.policies, ...own.policies],
    ];
    vetIn(cache, change, other, { ...own, roles, policies });
  }
  for (const [other, version] of versions) vetted.set(other, version);
  return warnings;
}

export async function isCurrent(store: StoreReader, vetted: Vetted): Promise<boolean> {
  return [...(await versionsIn(store))].every(([scope, version]) => vetted.get(scope) === version);
}

async function versionsIn(store: StoreReader): Promise<Vetted> {
  if (!store.manyScopes) return new Map();
  const { shared } = await store.versions(undefined);
  const versions: Vetted = new Map(await store.manyScopes.versions());
  return versions.set(undefined, String(shared));
}

function vetIn(
  cache: DefinitionCache,
  { kind, scope, id, definition }: Change,
  reached: string | undefined,
  before: Stored,
): Issue[] {
  const isTarget = (one: Role | Policy): boolean => one.id === id && ownScope(one.scope) === scope;
  const issuesOf = (stored: Stored): Issue[] =>
    validate(withStored(cache.builtIn, stored), { evaluators: cache.evaluators }).issues;

  const isBuiltIn = cache.builtIn[kind]?.some((one) => one.id === id);
  if (isBuiltIn && (definition || !before[kind].some(isTarget))) {
    throw refusal('BUILT_IN', 'id', `"${id}" is built in, and is changed only in code.`);
  }

  // Last in its list, so that a clash of ids is laid at its door.
  const list = [...before[kind].filter((one) => !isTarget(one)), definition ?? []].flat();
  const root = `${kind}[${(cache.builtIn[kind]?.length ?? 0) + list.length - 1}]`;
  const isOwn = ({ path }: Issue): boolean => definition !== undefined && path.startsWith(root);

  const issues = issuesOf({ ...before, [kind]: list });
  const errors = issues.filter(({ type }) => type === 'error');
  const known = new Set(errors.length > 0 ? issuesOf(before).map(keyOf) : []);
  const caused = errors.filter((issue) => isOwn(issue) || !known.has(keyOf(issue)));
  const present = (issue: Issue): Issue =>
    isOwn(issue) ? within(root, issue) : elsewhere(issue, reached);
  if (caused.length > 0) throw new ValidationError(caused.map(present));
  return issues.filter(isOwn).map(present);
}

function keyOf({ code, roleId, policyId, message }: Issue): string {
  return JSON.stringify([code, roleId, policyId, message]);
}

/** An index into a merged list would mean nothing to the caller. */
function elsewhere(issue: Issue, scope: string | undefined): Issue {
  const id = issue.roleId ?? issue.policyId;
  if (id === undefined) return issue;
  const where = scope === undefined ? '' : ` in "${scope}"`;
  return { ...issue, path: '', message: `That would break "${id}"${where}. ${issue.message}` };
}
