import type { Declared, Route } from '../catalog';
import { isObject, own } from '../collections';
import type { Resource } from '../types';
import { type Facts, UNKNOWN } from './facts';
import { isMissing } from './operators';

export type Hop = Route['hops'][number];

export type Related = Resource | typeof UNKNOWN;

/** What was passed in, else what the resolver has. `declared` is the record's type in the catalog. */
export function attributeOf(
  facts: Facts,
  record: Resource,
  name: string,
  declared: Declared | undefined,
): unknown {
  const given = own(record.attributes, name);
  if (given !== undefined) return given;

  const stored = facts.source.load(record);
  const value = own(stored, name);
  if (value !== undefined) return value;

  const isPromised = own(declared?.attributes, name) ?? own(declared?.relations, name);
  const isBareId = declared && !record.attributes && !stored;
  if (stored !== UNKNOWN && !isPromised && !isBareId) return undefined;
  facts.onUnknown?.(`"${name}" of ${nameOf(record)} was not loaded`);
  return UNKNOWN;
}

/** The records at the other end of a relation. A null relation has none. */
export function follow(facts: Facts, record: Resource, hop: Hop): Related[] {
  const value = relationOf(facts, record, hop);
  if (isMissing(value)) return [];
  const { resource, cardinality } = hop.relation;
  const items: unknown[] = cardinality === 'many' && Array.isArray(value) ? value : [value];
  return items.map((item) => toRecord(item, resource));
}

export function nameOf({ type, id }: Resource): string {
  return id === undefined ? type : `${type} "${id}"`;
}

function relationOf(facts: Facts, record: Resource, { from, name, relation }: Hop): unknown {
  if (relation.key === undefined) return attributeOf(facts, record, name, from);
  const included = own(record.attributes, name);
  return included === undefined ? attributeOf(facts, record, relation.key, from) : included;
}

/** A relation may hold an id, a `{ type, id, attributes? }`, or a row as an ORM includes it. */
function toRecord(value: unknown, type: string): Related {
  if (!isObject(value)) return isId(value) ? { type, id: String(value) } : UNKNOWN;

  const { id: given, type: named, attributes, ...columns } = value;
  if (given !== undefined && !isId(given)) return UNKNOWN;
  const id = given?.toString();
  if (Object.keys(columns).length > 0) return { type, id, attributes: value };
  if (named === type || (named === undefined && attributes === undefined)) {
    return { type, id, attributes: isObject(attributes) ? attributes : undefined };
  }
  // A reference to another type must not pass for one of this type with the same id.
  return named === undefined ? { type, id, attributes: value } : UNKNOWN;
}

function isId(value: unknown): value is string | number {
  return typeof value === 'string' || Number.isSafeInteger(value);
}
