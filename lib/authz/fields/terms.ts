import type { Gate, Terms } from '../types';

/** `address.city` is within `address`, and within itself. */
export function isWithin(path: string, outer: string): boolean {
  return path.startsWith(outer) && (path.length === outer.length || path[outer.length] === '.');
}

export function termsOf({ fields, controls, related }: Terms): Terms {
  return { fields, controls, related };
}

export function hasTerms({ fields, controls, related }: Terms): boolean {
  return Boolean(fields ?? controls ?? related);
}

/** Whether one grant opens the path, apart from any part of it that some list names. */
export function opens(
  { fields = {} }: Terms,
  path: string,
  restricted: readonly string[],
): boolean {
  const { include = ['*'], exclude = [] } = fields;
  if (exclude.some((hidden) => isWithin(path, hidden))) return false;
  const locks = restricted.filter((lock) => isWithin(path, lock));
  return include.some(
    (named) =>
      (named === '*' || isWithin(path, named)) && locks.every((lock) => isWithin(named, lock)),
  );
}

/** The paths at which the answer of `opens` can change. */
export function namedPaths(grants: readonly Terms[], restricted: readonly string[]): string[] {
  const listed = grants.flatMap(({ fields }) =>
    [fields?.include ?? [], fields?.exclude ?? []].flat(),
  );
  return [...new Set([...restricted, ...listed])].filter((path) => path !== '*');
}

/** A gate that is left out is open. One that lists `a.b` lets `a` through, on the way there. */
export function passesGate(gate: Gate | undefined, path: string): boolean {
  return typeof gate === 'object' ? gate.some((listed) => isWithin(listed, path)) : (gate ?? true);
}
