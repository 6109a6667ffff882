// Measurably faster than `Object.hasOwn`, and every attribute that a check reads comes through it.
const hasOwn = Object.prototype.hasOwnProperty;

/** An own property. What an object inherits is never data. */
export function own<Value>(
  holder: Readonly<Record<string, Value>> | undefined,
  key: string,
): Value | undefined;
export function own(holder: unknown, key: string): unknown;
export function own(holder: unknown, key: string): unknown {
  return typeof holder === 'object' && holder !== null && hasOwn.call(holder, key)
    ? (holder as Record<string, unknown>)[key]
    : undefined;
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return (
    typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date)
  );
}

/** The value under the key, made on first use. */
export function remember<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!map.has(key)) map.set(key, make());
  return map.get(key) as Value;
}

/** Files each item under every one of its keys. */
export function indexBy<Item>(
  items: Iterable<Item>,
  keysOf: (item: Item) => readonly string[],
): Map<string, Item[]> {
  const index = new Map<string, Item[]>();
  for (const item of items) {
    for (const key of new Set(keysOf(item))) remember(index, key, () => []).push(item);
  }
  return index;
}

/** Later parts win. Undefined if all are. */
export function merge<Value>(
  parts: (Readonly<Record<string, Value>> | undefined)[],
): Record<string, Value> | undefined {
  return parts.some(Boolean)
    ? Object.fromEntries(parts.flatMap((part) => Object.entries(part ?? {})))
    : undefined;
}

/** A replacer for `JSON.stringify`, so that the order of an object's keys does not change the text. */
export function inKeyOrder(_key: string, value: unknown): unknown {
  if (!isObject(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([one], [other]) => (one < other ? -1 : 1)));
}
