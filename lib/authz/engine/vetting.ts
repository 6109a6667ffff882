import { type Issue, refusal, ValidationError } from '../errors';
import type { Policy, Role } from '../types';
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

/**
 * Validates every scope that the change reaches, as it would then be, and gives the warnings about
 * the definition. Errors that were there before do not count, so they can be mended one by one.
 */
export async function vet(
  store: StoreReader,
  cache: DefinitionCache,
  change: Change,
): Promise<Issue[]> {
  const { kind, scope, id } = change;
  const isTarget = (one: Role | Policy): boolean => one.id === id && ownScope(one.scope) === scope;
  const issuesOf = (stored: Stored): Issue[] =>
    validate(withStored(cache.builtIn, stored), { evaluators: cache.evaluators }).issues;

  async function vetIn(reached: string | undefined): Promise<Issue[]> {
    const before = await store.definitions(reached);
    const isBuiltIn = cache.builtIn[kind]?.some((one) => one.id === id);
    if (isBuiltIn && (change.definition || !before[kind].some(isTarget))) {
      throw refusal('BUILT_IN', 'id', `"${id}" is built in, and is changed only in code.`);
    }

    // Last in its list, so that a clash of ids is laid at its door.
    const list = [...before[kind].filter((one) => !isTarget(one)), change.definition ?? []].flat();
    const root = `${kind}[${(cache.builtIn[kind]?.length ?? 0) + list.length - 1}]`;
    const isOwn = ({ path }: Issue): boolean =>
      change.definition !== undefined && path.startsWith(root);

    const issues = issuesOf({ ...before, [kind]: list });
    const errors = issues.filter(({ type }) => type === 'error');
    const known = new Set(errors.length > 0 ? issuesOf(before).map(keyOf) : []);
    const caused = errors.filter((issue) => isOwn(issue) || !known.has(keyOf(issue)));
    const present = (issue: Issue): Issue =>
      isOwn(issue) ? within(root, issue) : elsewhere(issue, reached);
    if (caused.length > 0) throw new ValidationError(caused.map(present));
    return issues.filter(isOwn).map(present);
  }

  const warnings = await vetIn(scope);
  for (const other of scope === undefined ? await store.scopes() : []) await vetIn(other);
  return warnings;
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
