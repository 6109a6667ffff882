/** And and or over any kind of leaf. The constructors fold constants, so they stand only at the root. */
export type Formula<Leaf> = Leaf | { all: Formula<Leaf>[] } | { any: Formula<Leaf>[] };

type Part<Leaf> = Formula<Leaf> | boolean;

export function allOf<Leaf extends object>(parts: readonly Part<Leaf>[]): Part<Leaf> {
  if (parts.includes(false)) return false;
  const open = parts.filter(isOpen<Leaf>).flatMap((part) => ('all' in part ? part.all : [part]));
  return open.length > 1 ? { all: open } : (open[0] ?? true);
}

export function anyOf<Leaf extends object>(parts: readonly Part<Leaf>[]): Part<Leaf> {
  if (parts.includes(true)) return true;
  const open = parts.filter(isOpen<Leaf>).flatMap((part) => ('any' in part ? part.any : [part]));
  return open.length > 1 ? { any: open } : (open[0] ?? false);
}

/** True, false, or `undefined` for unknown. */
export type Truth = boolean | undefined;

export function not(truth: Truth): Truth {
  return truth === undefined ? undefined : !truth;
}

export function someTrue(truths: readonly Truth[]): Truth {
  return truths.includes(true) || (truths.includes(undefined) ? undefined : false);
}

function isOpen<Leaf>(part: Part<Leaf>): part is Formula<Leaf> {
  return typeof part !== 'boolean';
}
