import { collect, type Finding, type Findings, type Place } from './findings';

// A frozen role or policy cannot change, so what a pass found in it is remembered. Validating a
// change then costs as much as the change, however much else a scope has.

const frozen = new WeakSet<object>();

/** A definition is seldom read against more catalogs than a scope's current one and its next. */
const MAX_CONTEXTS = 4;

/** Freezes it in place, with all that it holds. Give it only data that has no cycle. */
export function freeze<Value extends object>(value: Value): Value {
  if (frozen.has(value)) return value;
  for (let open: object[] = [value], next = open.pop(); next; next = open.pop()) {
    for (const part of Object.values(Object.freeze(next)))
      if (typeof part === 'object' && part !== null) open.push(part);
  }
  frozen.add(value);
  return value;
}

export function isFrozen(value: unknown): value is object {
  return typeof value === 'object' && value !== null && frozen.has(value);
}

type Pass = (at: Place) => Findings;

/** For one pass. `context` must name all that its findings depend on, besides the definition. */
export function remembering(): (
  value: unknown,
  at: Place,
  context: string,
  pass: Pass,
) => Findings {
  const known = new WeakMap<object, Map<string, Finding[]>>();
  return function* (value, at, context, pass) {
    if (!isFrozen(value)) return yield* pass(at);
    const byContext = known.get(value) ?? new Map<string, Finding[]>();
    let findings = byContext.get(context);
    if (!findings) {
      findings = collect(pass([]));
      if (byContext.size === MAX_CONTEXTS) byContext.clear();
      known.set(value, byContext.set(context, findings));
    }
    for (const finding of findings) yield { ...finding, at: [...at, ...finding.at] };
  };
}
