import { indexBy, own } from './collections';
import { coversResource, prefixesOf, stemOf } from './patterns';
import type { AttributeType, Catalog, Relation, ResourceDefinition } from './types';

export type Path = readonly string[];

/** A resource type that the catalog declares. */
export type Declared = ResourceDefinition & { type: string };

/** A path on a record: the relations that it follows, then what it reads on the last record. */
export type Route = {
  hops: { from: Declared; name: string; relation: Relation }[];
  end: Declared | undefined;
  /** Empty for the id. */
  keys: Path;
};

const FIXED_FIELDS: Readonly<Record<string, AttributeType>> = {
  action: 'string',
  scope: 'string',
  'subject.id': 'string',
  'subject.type': 'string',
  'subject.roles': 'string[]',
  'resource.id': 'string',
  'resource.type': 'string',
};

export const STANDARD_ENVIRONMENT = {
  ip: 'string',
  userAgent: 'string',
  timestamp: 'number',
  now: 'date',
} as const;

const OPEN_FIELD = /^((subject|resource)\.attributes|environment)(\.[^.]+)+$/;

export const FORBIDDEN_KEYS = new Set(['__proto__', 'constructor', 'prototype']);

export function isField(field: string): boolean {
  if (Object.hasOwn(FIXED_FIELDS, field)) return true;
  return OPEN_FIELD.test(field) && !field.split('.').some((key) => FORBIDDEN_KEYS.has(key));
}

/** Answers questions about a catalog. */
export class Schema {
  readonly #byName: Map<string, Declared>;
  readonly #byPrefix: Map<string, Declared[]>;

  constructor(readonly catalog: Catalog) {
    const declared = Object.entries(catalog.resources ?? {}).map(([type, definition]) => ({
      ...definition,
      type,
    }));
    this.#byName = new Map(declared.map((one) => [stemOf(one.type), one]));
    this.#byPrefix = indexBy(declared, ({ type }) => prefixesOf(type));
  }

  /** The type, else its nearest ancestor: rules about the ancestor reach it, so its attributes do. */
  find(type: string): Declared | undefined {
    const nearest = prefixesOf(type).find((prefix) => this.#byName.has(prefix));
    return nearest === undefined ? undefined : this.#byName.get(nearest);
  }

  coveredBy(pattern: string): Declared[] {
    const candidates = this.#byPrefix.get(stemOf(pattern)) ?? [];
    return candidates.filter(({ type }) => coversResource(pattern, type));
  }

  /** For a path that starts with `resource.id` or `resource.attributes`. */
  route(start: Declared | undefined, path: Path): Route {
    const hops: Route['hops'] = [];
    let end = start;
    let keys = path.slice(2);
    for (const name of keys.slice(0, -1)) {
      const relation = own(end?.relations, name);
      if (!end || !relation) break;
      hops.push({ from: end, name, relation });
      end = this.find(relation.resource);
      keys = keys.slice(1);
    }
    return { hops, end, keys: hops.length > 0 && keys.join('.') === 'id' ? [] : keys };
  }

  typeOf(path: Path, on: Declared | undefined): AttributeType | undefined {
    const fixed = own(FIXED_FIELDS, path.join('.'));
    if (fixed) return fixed;
    const { attributes, keys } = this.holderOf(path, on);
    return keys.length === 0 ? 'string' : own(attributes, keys.join('.'));
  }

  /** The attributes that the catalog declares where the path ends, and the keys read there. */
  holderOf(
    path: Path,
    on: Declared | undefined,
  ): Pick<Declared, 'attributes' | 'relations'> & { keys: Path } {
    const { subjectAttributes, environmentAttributes } = this.catalog;
    if (path[0] === 'subject') return { attributes: subjectAttributes, keys: path.slice(2) };
    if (path[0] === 'environment') {
      const attributes = environmentAttributes && {
        ...STANDARD_ENVIRONMENT,
        ...environmentAttributes,
      };
      return { attributes, keys: path.slice(1) };
    }
    const { end, keys } = this.route(on, path);
    return { attributes: end?.attributes, relations: end?.relations, keys };
  }
}
