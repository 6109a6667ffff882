import type { Declared, Schema } from '../catalog';
import { hasTerms, isWithin } from '../fields/terms';
import type { Gate, Permission, Rule } from '../types';
import { conditionMeaning, type Guarded, type Known } from './condition-meaning';
import { didYouMean, error, type Finding, type Findings, type Place } from './findings';

/** Whether what a grant's terms name exists. A misspelt `exclude` would hide nothing. */
export function* termsMeaning(
  rule: Rule | Permission,
  at: Place,
  guarded: Guarded,
  known: Known,
): Findings {
  const { fields = {}, controls = {}, related = {} } = rule;
  const { schema } = known;
  if (rule.effect === 'deny' && hasTerms(rule)) {
    const message =
      'A deny is about the whole record. To hide a field, exclude it from the grants or mark it restricted.';
    return yield error('INVALID_RULE', at, message);
  }

  const lists: [Place, Gate | undefined, typeof fieldMeaning][] = [
    [['fields', 'include'], fields.include, fieldMeaning],
    [['fields', 'exclude'], fields.exclude, fieldMeaning],
    [['controls', 'groupBy'], controls.groupBy, fieldMeaning],
    [['controls', 'include'], controls.include, relationMeaning],
    [['related'], Object.keys(related), relationMeaning],
  ];
  for (const [place, paths, meaning] of lists) {
    for (const path of typeof paths === 'object' ? paths : []) {
      for (const types of guarded) yield* meaning(types, path, [...at, ...place], schema);
    }
  }
  for (const [name, condition] of Object.entries(related)) {
    const here = [...at, 'related', name];
    if (name.includes('.')) yield error('INVALID_TYPE', here, 'Name one relation, without a dot.');
    if (!schema.catalog.resources)
      yield error('UNKNOWN_RELATION', here, 'Relations are declared in the catalog.');
    const beyond = guarded.map((types) => types.flatMap((on) => schema.hop(on, name)?.to ?? []));
    yield* conditionMeaning(condition, here, beyond, known);
  }
}

/** A type that does not list its `fields` may have any. */
export function fieldMeaning(
  types: readonly Declared[],
  path: string,
  at: Place,
  schema: Schema,
): Findings {
  return unlessOneFits(types, (start) => {
    const {
      end: on = start,
      keys,
      list,
    } = schema.route(start, ['resource', 'attributes', ...path.split('.')]);
    const rest = keys.join('.');
    if (!on.fields || list || ['', '*', 'id'].includes(rest)) return undefined;

    const names = [...on.fields, ...Object.keys(on.attributes ?? {})];
    const touches = (name: string): boolean => isWithin(name, rest) || isWithin(rest, name);
    if (names.includes(rest) || on.fields.some(touches)) return undefined;
    return error(
      'UNKNOWN_ATTRIBUTE',
      at,
      `"${on.type}" has no field "${rest}".${didYouMean(rest, names)}`,
    );
  });
}

function relationMeaning(
  types: readonly Declared[],
  path: string,
  at: Place,
  schema: Schema,
): Findings {
  return unlessOneFits(types, (start) => {
    let on = start;
    for (const name of path.split('.')) {
      const next = schema.hop(on, name)?.to;
      const hint = next ? '' : didYouMean(name, Object.keys(on.relations ?? {}));
      if (!next)
        return error('UNKNOWN_RELATION', at, `"${on.type}" has no relation "${name}".${hint}`);
      on = next;
    }
    return undefined;
  });
}

/** Under a wildcard, one type that has the name is enough. */
function* unlessOneFits(
  types: readonly Declared[],
  faultOn: (on: Declared) => Finding | undefined,
): Findings {
  const faults = types.map(faultOn);
  if (faults[0] && faults.every(Boolean)) yield faults[0];
}
