import type { Issue } from '../errors';
import type { ResourceDefinition } from '../types';
import { operators } from './operators';
import { attributeOf, isField, parseOperand } from './paths';

const MAX_DEPTH = 10;
const GROUPS = ['all', 'any', 'none'];

/** `definitions` are those of the resources that the condition guards, when there is a catalog. */
export function* conditionIssues(
  condition: unknown,
  path: string,
  definitions: readonly ResourceDefinition[],
  depth = 1,
): Generator<Issue> {
  const entries = typeof condition === 'object' && condition ? Object.entries(condition) : [];
  const group = entries.find(([key]) => GROUPS.includes(key));
  if (!group) return yield* comparisonIssues(Object.fromEntries(entries), path, definitions);

  const [kind, parts] = group;
  if (entries.length > 1 || !Array.isArray(parts)) {
    yield { code: 'INVALID_CONDITION', path, message: `"${kind}" takes a list and stands alone.` };
  } else if (depth > MAX_DEPTH) {
    yield { code: 'TOO_DEEP', path, message: `Conditions nest at most ${MAX_DEPTH} levels.` };
  } else {
    for (const [index, part] of parts.entries()) {
      yield* conditionIssues(part, `${path}.${kind}[${index}]`, definitions, depth + 1);
    }
  }
}

function* comparisonIssues(
  { field, operator, value }: Record<string, unknown>,
  path: string,
  definitions: readonly ResourceDefinition[],
): Generator<Issue> {
  if (typeof field !== 'string' || typeof operator !== 'string') {
    const message = 'A condition is { field, operator, value } or one of all, any and none.';
    return yield { code: 'INVALID_CONDITION', path, message };
  }
  if (!Object.hasOwn(operators, operator)) {
    const message = `"${operator}" is not one of ${Object.keys(operators).join(', ')}.`;
    yield { code: 'INVALID_OPERATOR', path: `${path}.operator`, message };
  } else if ((value === undefined) !== (operator === 'exists' || operator === 'not_exists')) {
    const message = `"${operator}" ${value === undefined ? 'needs a' : 'takes no'} value.`;
    yield { code: 'INVALID_CONDITION', path: `${path}.value`, message };
  }

  yield* fieldIssues(field, `${path}.field`, definitions);
  const operand = parseOperand(value);
  if ('path' in operand) yield* fieldIssues(operand.path.join('.'), `${path}.value`, definitions);
}

function* fieldIssues(
  field: string,
  path: string,
  definitions: readonly ResourceDefinition[],
): Generator<Issue> {
  if (!isField(field)) {
    const message = `"${field}" is not a field of the subject, resource or environment.`;
    return yield { code: 'INVALID_CONDITION', path, message };
  }
  const attribute = attributeOf(field.split('.'));
  if (attribute && definitions.some(({ attributes }) => !Object.hasOwn(attributes, attribute))) {
    const message = `The catalog does not declare "${attribute}" on each resource this covers.`;
    yield { code: 'UNKNOWN_ATTRIBUTE', path, message };
  }
}
