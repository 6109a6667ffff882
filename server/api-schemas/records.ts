import { z } from 'zod';
import type { AttributeType } from '@/lib/authz';
import { capitalized, inWords, plural } from '@/lib/text';
import type { RecordAbilities, TypeAbilities } from '../access/guarded/abilities';
import type { AnyModel } from '../access/guarded/model';
import { getQuery, listQuery } from '../access/guarded/read';
import { shapeOf } from '../access/guarded/shape';
import { countQuery, groupQuery } from '../access/guarded/totals';
import { listOf, pageOf, permissionMap } from './answers';
import { attributes } from './definitions';
import type { Description } from './description';
import { IDEMPOTENT, type Operation, VERSIONED } from './operation';

export type ServedModel = AnyModel['declared'] & { isReadOnly: boolean };

const names = z.array(z.string());

const COLUMNS: Record<AttributeType, z.ZodType> = {
  string: z.string(),
  number: z.number(),
  boolean: z.boolean(),
  date: z.iso.datetime(),
  'string[]': names,
};

const filter = attributes
  .describe('filter[field]=value, or filter[field][operator]=value')
  .optional();

const count = z.object({ count: z.int() });

const ofType = z.object({
  ...{ actions: names, filter: names, sort: names, groupBy: names, include: names },
  fields: z.object({ read: names, create: names, update: names }),
}) satisfies z.ZodType<TypeAbilities>;

const ofRecord = z.object({
  actions: names,
  writable: names,
  editable: names,
}) satisfies z.ZodType<RecordAbilities>;

/** For `restRoutes`, so that a model's routes are in the document with no more said. */
export function modelDescription(model: ServedModel): Description {
  return { tag: capitalized(plural(model.type)), table: () => operationsOn(model) };
}

function operationsOn(model: ServedModel): Operation[] {
  const [record, one, many] = [recordOf(model.type), inWords(model.type), plural(model.type)];
  const reads: Operation[] = [
    {
      route: 'GET /',
      summary: `List ${many}`,
      query: listQuery.extend({ filter }),
      gives: pageOf(record).extend({ permissions: permissionMap.optional() }),
    },
    {
      route: 'GET /count',
      summary: `Count ${many}`,
      query: countQuery.extend({ filter }),
      gives: count,
    },
    {
      route: 'GET /groups',
      summary: `Count ${many} by fields`,
      query: groupQuery.extend({ filter }),
      gives: z.object({ groups: z.array(count.extend({ key: attributes })) }),
    },
    { route: 'GET /meta', summary: `What the caller may do with ${many}`, gives: ofType },
    { route: 'GET /{id}', summary: `Get one ${one}`, query: getQuery, gives: record },
    { route: 'GET /{id}/meta', summary: 'What the caller may do with it', gives: ofRecord },
  ];
  if (model.isReadOnly) return reads;

  const whole = z.strictObject(model.input as z.ZodRawShape);
  const [part, query] = [whole.partial(), z.object({ filter })];
  const writes: Operation[] = [
    { route: 'POST /', summary: `Create one ${one}`, body: whole, gives: record, status: 201 },
    { route: 'PATCH /{id}', summary: 'Change some of its fields', body: part, gives: record },
    { route: 'DELETE /{id}', summary: 'Delete it' },
    ...model.transitions.map(
      (action): Operation => ({
        route: `POST /{id}/${action}`,
        summary: `${capitalized(inWords(action))} it`,
        gives: record,
      }),
    ),
    {
      route: 'POST /bulk',
      summary: `Create several ${many}`,
      body: listOf(whole),
      gives: listOf(record),
      status: 201,
    },
    { route: 'PATCH /bulk', summary: 'Change those that match', query, body: part, gives: count },
    { route: 'DELETE /bulk', summary: 'Delete those that match', query, gives: count },
  ];
  const withHeaders = (write: Operation): Operation => ({
    ...write,
    headers: { ...IDEMPOTENT, ...(write.route.includes('{id}') && VERSIONED) },
  });
  return [...reads, ...writes.map(withHeaders)];
}

/** Any field but the id may be hidden from the caller. */
function recordOf(type: string): z.ZodType {
  const { fields, columns, links } = shapeOf(type);
  const parts = [...fields.keys(), ...links.keys()].map((name) => {
    const column = columns.get(name);
    const value = column ? COLUMNS[column.type] : z.unknown();
    return [name, name === 'id' ? value : (column?.required ? value : value.nullable()).optional()];
  });
  return z.object(Object.fromEntries(parts));
}
