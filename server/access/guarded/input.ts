import { z } from 'zod';
import type { Rights } from '@/lib/authz';
import { Prisma } from '../../database/generated/client';
import { fieldOf, type Row } from '../../database/models';
import { invalid, Problem, parseInput } from '../../problem';
import type { Actor } from '../actor';
import { isPlain } from './filter';
import type { Shape } from './shape';

export type Data = Record<string, unknown>;

/** What to do with a field that exists, but that the actor may not write. */
export type Forbidden = 'drop' | 'refuse';

/** A model's options, as the code that works on any model sees them. */
export type Rules = {
  input: Readonly<Record<string, z.ZodType | undefined>>;
  forced?: (actor: Actor) => Data;
  version?: string;
};

export type Writing = { shape: Shape; rules: Rules; forbidden: Forbidden };

/** The fields that the input sets. Unknown ones and nested writes are refused; forced ones are beaten. */
export function readInput(actor: Actor, shape: Shape, rules: Rules, input: unknown): Data {
  if (!isPlain(input)) throw invalid('input', `A ${shape.label} must be an object of fields.`);
  const forced = ['tenantId', ...Object.keys(rules.forced?.(actor) ?? {})];
  const given = Object.entries(input).filter(
    ([name, value]) => value !== undefined && !forced.includes(name),
  );

  for (const [name] of given) {
    if (shape.fields.has(name)) continue;
    const link = shape.links.get(name);
    if (!link) throw invalid(name, `A ${shape.label} has no field "${name.slice(0, 100)}".`);
    throw invalid(
      name,
      `"${name}" cannot be written through a ${shape.label}. ${link.key ? `Set ${link.key}` : 'Write its records'} instead.`,
    );
  }
  return Object.fromEntries(given);
}

/** What the rights and the model let be written. Dropping everything is refused, not a silent success. */
export function permitted(
  rules: Rules,
  rights: Rights,
  given: Data,
  forbidden: Forbidden,
  stored?: Row,
): Data {
  const readOnly = Object.keys(given).filter((name) => !Object.hasOwn(rules.input, name));
  const split = rights.split(omit(given, readOnly), stored);
  const refused = [...readOnly, ...split.refused];
  if (refused.length > 0 && (forbidden === 'refuse' || Object.keys(split.permitted).length === 0))
    throw cannotWrite(refused);
  return split.permitted;
}

export function cannotWrite(paths: readonly string[]): Problem {
  const shown = paths.slice(0, 20).map((path) => path.slice(0, 100));
  const errors = Object.fromEntries(shown.map((path) => [path, `You may not write ${path}.`]));
  return new Problem('forbidden', `You may not write ${shown.join(', ')}.`, { errors });
}

/** Validates the input, and gives Prisma's `data`. Without a `stored` row, it is for a new one. */
export function toData(shape: Shape, rules: Rules, given: Data, stored?: Row): Data {
  const schemas = Object.entries(rules.input).filter(
    ([name]) => !stored || Object.hasOwn(given, name),
  );
  const parsed: Data = parseInput(z.object(Object.fromEntries(schemas)), given);

  const data = Object.entries(parsed).map(([name, value]) => {
    if (fieldOf(shape.type, name)?.type === 'Json') {
      return [
        name,
        value === undefined ? value : (mergePatch(stored?.[name], value) ?? Prisma.DbNull),
      ];
    }
    // Prisma would run it, as in `{ increment: 1 }`.
    if (isPlain(value)) throw invalid(name, `${name} must be a plain value.`);
    return [name, value];
  });
  return Object.fromEntries(data);
}

/** The paths that a form can offer: each field of the input, and each part of one that is an object. */
export function inputPaths(schemas: Rules['input']): string[] {
  return Object.entries(schemas).flatMap(([name, given]) => {
    let schema: unknown = given;
    while (schema instanceof z.ZodOptional || schema instanceof z.ZodNullable)
      schema = schema.unwrap();
    return schema instanceof z.ZodObject
      ? inputPaths(schema.shape).map((part) => `${name}.${part}`)
      : name;
  });
}

export function omit(data: Data, names: readonly string[]): Data {
  return Object.fromEntries(Object.entries(data).filter(([name]) => !names.includes(name)));
}

/** RFC 7396: objects merge and null removes, so a write leaves alone the parts that it cannot see. */
function mergePatch(stored: unknown, patch: unknown): unknown {
  if (!isPlain(patch)) return patch;
  const merged = new Map(isPlain(stored) ? Object.entries(stored) : []);
  for (const [key, value] of Object.entries(patch)) {
    if (value === null) merged.delete(key);
    else if (value !== undefined) merged.set(key, mergePatch(merged.get(key), value));
  }
  return Object.fromEntries(merged);
}
