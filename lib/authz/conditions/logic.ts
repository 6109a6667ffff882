/** And and or over any kind of leaf. The constructors fold constants, so they stand only at the root. */
export type Formula<Leaf> = Leaf | { all: Formula<Leaf>[] } | { any: Formula<Leaf>[] };

export function allOf<Leaf>(parts: (Formula<Leaf> | boolean)[]): Formula<Leaf> | boolean {
  if (parts.includes(false)) return false;
  const open = parts.filter(isOpen<Leaf>);
  return open.length > 1 ? { all: open } : (open[0] ?? true);
}

export function anyOf<Leaf>(parts: (Formula<Leaf> | boolean)[]): Formula<Leaf> | boolean {
  if (parts.includes(true)) return true;
  const open = parts.filter(isOpen<Leaf>);
  return open.length > 1 ? { any: open } : (open[0] ?? false);
}

function isOpen<Leaf>(part: Formula<Leaf> | boolean): part is Formula<Leaf> {
  return typeof part !== 'boolean';
}
