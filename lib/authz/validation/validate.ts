import { isObject, own } from '../../collections';
import type { Issue } from '../errors';
import type { Catalog, Definitions } from '../types';
import { collect, didYouMean, error, type Finding, toIssue } from './findings';
import { isFrozen } from './frozen';
import { meaning } from './meaning';
import { DEFINITION_FIELDS, definitionsShape } from './shapes';
import { countError, sizeError } from './size';

/** `valid` when no issue is an error. */
export type Validation = { valid: boolean; issues: Issue[] };

export type ValidationOptions = {
  /** The names that `{ custom }` conditions may use. */
  evaluators?: readonly string[];
};

const KEYS = Object.keys(DEFINITION_FIELDS);

/** Takes anything, and never throws. `compile` refuses exactly what this calls invalid. */
export function validate(input: unknown, { evaluators = [] }: ValidationOptions = {}): Validation {
  const issues = findingsIn(input, evaluators).map((finding) => ({
    ...toIssue(finding),
    ...ownerOf(input, finding),
  }));
  return { valid: issues.every(({ type }) => type === 'warning'), issues };
}

/** Paths start inside the policy, as in `rules[0].effect`. */
export function validatePolicy(
  policy: unknown,
  { evaluators, ...known }: Omit<Definitions, 'policies'> & ValidationOptions = {},
): Validation {
  const { valid, issues } = validate({ ...known, policies: [policy] }, { evaluators });
  return { valid, issues: issues.map((issue) => within('policies[0]', issue)) };
}

export function validateRoles(
  roles: unknown,
  { evaluators, ...catalog }: Catalog & ValidationOptions = {},
): Validation {
  return validate({ ...catalog, roles: roles ?? null }, { evaluators });
}

export function within(root: string, issue: Issue): Issue {
  const { path } = issue;
  return path.startsWith(root)
    ? { ...issue, path: path.slice(root.length).replace(/^\./, '') }
    : issue;
}

export function findingsIn(input: unknown, evaluators: readonly string[]): Finding[] {
  const malformed = malformations(input);
  return malformed.length > 0 ? malformed : collect(meaning(input as Definitions, evaluators));
}

/** What keeps the input from being definitions at all. Each pass relies on the one before. */
export function malformations(input: unknown): Finding[] {
  if (!isObject(input)) return [error('INVALID_TYPE', [], 'The definitions must be an object.')];
  const definitions = pick(input);
  const tooMuch = misspeltKey(input) ?? countsError(definitions) ?? sizeError(definitions);
  return tooMuch ? [tooMuch] : collect(definitionsShape(definitions, []));
}

/** A copy of the definitions, without whatever else the object holds. What is frozen is shared. */
export function definitionsIn(input: Definitions): Definitions {
  const copy = (part: unknown): unknown => {
    if (isFrozen(part)) return part;
    return Array.isArray(part) && part.some(isFrozen) ? part.map(copy) : structuredClone(part);
  };
  return Object.fromEntries(Object.entries(pick(input)).map(([key, part]) => [key, copy(part)]));
}

function pick(input: object): Record<string, unknown> {
  return Object.fromEntries(KEYS.map((key) => [key, (input as Record<string, unknown>)[key]]));
}

/** Other keys may ride along, but `polices` would drop every deny without a word. */
function misspeltKey(input: object): Finding | undefined {
  for (const [key, value] of Object.entries(input)) {
    if (!Array.isArray(value) || KEYS.includes(key)) continue;
    const hint = didYouMean(key, KEYS) || didYouMean(key.replace(/y$/, 'ies'), KEYS);
    if (hint) return error('UNKNOWN_FIELD', [key], `The definitions have no "${key}".${hint}`);
  }
  return undefined;
}

function countsError({
  roles,
  policies,
  derivedRoles,
}: Record<string, unknown>): Finding | undefined {
  const list = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
  const total = (owners: unknown, key: string): number =>
    list(owners).reduce<number>((sum, owner) => sum + list(own(owner, key)).length, 0);
  return (
    countError('roles', list(roles).length, ['roles']) ??
    countError('policies', list(policies).length, ['policies']) ??
    countError(
      'rules',
      total(roles, 'permissions') + total(policies, 'rules') + list(derivedRoles).length,
    )
  );
}

function ownerOf(
  input: unknown,
  { at: [list, index] }: Finding,
): Pick<Issue, 'roleId' | 'policyId'> {
  const id = own(own(own(input, String(list)), String(index)), 'id');
  if (typeof id !== 'string') return {};
  return list === 'roles' ? { roleId: id } : list === 'policies' ? { policyId: id } : {};
}
