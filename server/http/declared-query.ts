import { z } from 'zod';
import { invalid, parseInput } from '../problem';

/** Reads a query string with a schema. Only a parameter that the schema has as a list may repeat. */
export function queryReader(schema: z.ZodObject): (request: Request) => unknown {
  const names = Object.keys(schema.shape);
  const lists = names.filter((name) => isList(schema.shape[name]));

  return ({ url }) => {
    const parameters = new URL(url).searchParams;
    const query: Record<string, unknown> = Object.fromEntries(parameters);
    for (const name of names) {
      const values = parameters.getAll(name);
      if (values.some((value) => value.includes('\0')))
        throw invalid(name, `${name} must not contain a NUL character.`);
      if (values.length > 0 && lists.includes(name)) query[name] = values;
      else if (values.length > 1) throw invalid(name, `${name} is given more than once.`);
    }
    return parseInput(schema, query);
  };
}

function isList(schema: z.core.$ZodType): boolean {
  if (schema instanceof z.ZodPipe) return isList(schema.in);
  // Such as `optional()` and `default()`.
  const { innerType }: { type: string; innerType?: z.core.$ZodType } = schema._zod.def;
  return innerType ? isList(innerType) : schema instanceof z.ZodArray;
}
