import { type Facts, UNKNOWN } from '../conditions/facts';
import { operandsOf } from '../conditions/lower';
import type { Operand } from '../conditions/operands';
import { toPredicate } from '../conditions/predicate';
import { Many, reader } from '../conditions/readers';
import { truthOf } from '../conditions/tree';
import type { Asked, Ruling } from '../decision/ruling';
import type { Condition, Resource } from '../types';
import type { ComparisonTrace, ConditionTrace, GroupTrace } from './types';

/** One request, as every part of a trace needs it. */
export type Case = { ruling: Ruling; facts: Facts; record: Resource };

/** `derived` are the roles that the subject holds on the record. */
export function traceRule(at: Case, rule: Asked, derived: readonly string[]): GroupTrace {
  const { holding, conditions, resources } = rule;
  const children = conditions ? [trace(at, conditions)] : [];
  if (holding) {
    const compared = { field: 'resource.roles', operator: 'in', expected: [...holding] } as const;
    children.unshift({
      type: 'condition',
      ...compared,
      actual: derived,
      ...answer(at, { holding, resources }),
    });
  }
  const [first] = children;
  if (first?.type === 'group') return first;
  return { type: 'group', logic: 'all', result: answer(at, rule).result, children };
}

function trace(at: Case, conditions: Condition): ConditionTrace {
  const outcome = answer(at, { conditions });
  if ('custom' in conditions) {
    const compared = { field: conditions.custom, operator: 'custom', expected: true } as const;
    return { type: 'condition', ...compared, actual: outcome.result, ...outcome };
  }
  if ('field' in conditions) {
    const { place } = at.ruling;
    const [actual, expected] = operandsOf(conditions, place, place.roleLists[0] ?? []).map(
      (operand) => read(at, operand),
    );
    const { field, operator } = conditions;
    return { type: 'condition', field, operator, expected, actual, ...outcome };
  }
  const logic = 'all' in conditions ? 'all' : 'any' in conditions ? 'any' : 'none';
  const children = Object.values(conditions)
    .flat()
    .map((part) => trace(at, part));
  return { type: 'group', logic, result: outcome.result, children };
}

/** From the same trees and closures as the check, so that the trace has no opinion of its own. */
function answer(
  { ruling, facts, record }: Case,
  asked: Asked,
): Pick<ComparisonTrace, 'result' | 'note'> {
  const causes = new Set<string>();
  const listening = { ...facts, onUnknown: (why: string) => void causes.add(why) };
  const result = truthOf(
    (expect) => ruling.ruleTree(expect, asked),
    (tree) => toPredicate(tree)(listening, record),
  );
  if (result !== undefined) return { result };
  return { result: null, ...(causes.size > 0 && { note: [...causes].join('; ') }) };
}

function read({ ruling: { place }, facts, record }: Case, operand: Operand): unknown {
  return plain(reader(operand, place.schema, place.on)(facts, record));
}

/** Copies what the policy owns, so that nobody changes it through a trace. */
function plain(value: unknown): unknown {
  if (value instanceof Many) return value.values.map(plain);
  if (value instanceof Set || Array.isArray(value)) return [...value].map(plain);
  if (value instanceof Date) return new Date(value);
  if (value === UNKNOWN || value === undefined) return null;
  return typeof value === 'object' && value !== null ? { ...value } : value;
}
