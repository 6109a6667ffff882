import type { Attributes, Resource, ResourceDefinition, Subject } from '../types';

/** What a condition can read, apart from the record. */
export type Facts = {
  subject: Subject;
  action: string;
  scope: string | undefined;
  environment: Attributes | undefined;
};

export type Path = readonly string[];

export type Operand = { path: Path } | { literal: unknown };

/** The catalog declares the attribute and the record lacks it, which is not the same as null. */
export const NOT_LOADED: unique symbol = Symbol('not loaded');

const FIELD =
  /^(action|scope|subject\.(id|type|roles)|resource\.(id|type)|((subject|resource)\.attributes|environment)(\.[^.]+)+)$/;
const FORBIDDEN_KEYS = new Set(['__proto__', 'constructor', 'prototype']);

export function isField(field: string): boolean {
  return FIELD.test(field) && !field.split('.').some((key) => FORBIDDEN_KEYS.has(key));
}

export function parseOperand(value: unknown): Operand {
  if (typeof value !== 'string' || !value.startsWith('$')) return { literal: value };
  return value.startsWith('$$') ? { literal: value.slice(1) } : { path: value.slice(1).split('.') };
}

export function readsRecord(operand: Operand): operand is { path: Path } {
  return 'path' in operand && operand.path[0] === 'resource' && operand.path[1] !== 'type';
}

/** The attribute that a path such as `resource.attributes.status` starts at. */
export function attributeOf(path: Path): string | undefined {
  return path[0] === 'resource' && path[1] === 'attributes' ? path[2] : undefined;
}

export type Reader = (facts: Facts, resource: Resource) => unknown;

export function reader(operand: Operand, definition: ResourceDefinition | undefined): Reader {
  if ('literal' in operand) return () => operand.literal;
  const { path } = operand;
  if (path[0] !== 'resource') return (facts) => walk(facts, path);

  const inRecord = path.slice(1);
  const attribute = attributeOf(path);
  if (attribute === undefined || !definition || !Object.hasOwn(definition.attributes, attribute)) {
    return (_facts, resource) => walk(resource, inRecord);
  }
  return (_facts, resource) =>
    own(resource.attributes, attribute) === undefined ? NOT_LOADED : walk(resource, inRecord);
}

function walk(root: unknown, path: Path): unknown {
  return path.reduce(own, root);
}

function own(holder: unknown, key: string): unknown {
  if (typeof holder !== 'object' || holder === null || !Object.hasOwn(holder, key))
    return undefined;
  return (holder as Attributes)[key];
}
