import { isObject, own } from '../authz/collections';
import type { Definition } from './drafts';

type Keyed = Map<string, unknown>;

const LISTS = ['rules', 'permissions', 'inherits'];

/** Two admins' edits of one version, together. Where both changed the same part, mine stands. */
export function combine(base: Definition, mine: Definition, theirs: Definition): Definition {
  const sides = [base, mine, theirs];
  const merged = threeWay(sides.map((side) => new Map(Object.entries(side))));
  for (const name of LISTS.filter((one) => merged.has(one))) {
    const lists = sides.map((side) => byIdentity((own(side, name) ?? []) as unknown[]));
    merged.set(name, [...threeWay(lists).values()]);
  }
  return Object.fromEntries(merged) as Definition;
}

/** Whatever the order of their keys. */
export function isSame(one: unknown, other: unknown): boolean {
  return canonical(one) === canonical(other);
}

function threeWay([base, mine, theirs]: readonly Keyed[]): Keyed {
  const keys = new Set([mine, theirs].flatMap((side) => [...(side?.keys() ?? [])]));
  const chosen = [...keys].map(
    (key) => [key, (isSame(base?.get(key), mine?.get(key)) ? theirs : mine)?.get(key)] as const,
  );
  return new Map(chosen.filter(([, value]) => value !== undefined));
}

/** A rule has an id. A permission is known only by what it says. */
function byIdentity(items: readonly unknown[]): Keyed {
  return new Map(items.map((item) => [String(own(item, 'id') ?? canonical(item)), item]));
}

function canonical(value: unknown): string | undefined {
  return JSON.stringify(value, (_key, part) =>
    isObject(part)
      ? Object.fromEntries(Object.entries(part).sort(([one], [other]) => (one < other ? -1 : 1)))
      : part,
  );
}
