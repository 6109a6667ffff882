import 'server-only';
import type { Actor } from '../access/actor';
import type { AnyModel, GuardedModel, WriteOptions } from '../access/guarded/model';
import { type Description, described } from '../api-schemas/description';
import { modelDescription } from '../api-schemas/records';
import type { Row } from '../database/models';
import { invalid, Problem } from '../problem';
import { readJson } from './body';
import { seenBy, tagged } from './etags';
import { readRestQuery } from './rest-query';
import { noContent, tenantRoute } from './route';

type Call = { actor: Actor; request: Request; id: string; action: string };

/** By path, where `:id` and `:action` stand for any segment. */
type Routes = Record<string, (call: Call) => unknown>;

type Handler = ReturnType<typeof tenantRoute<{ path?: string[] }>>;

/** No record can have one of these as its id. */
const NAMES = ['meta', 'count', 'groups', 'bulk'];

/**
 * The REST routes of a model, for a `route.ts` under `[tenant]/name/[[...path]]`. A request chooses
 * what happens to forbidden fields with `Prefer: handling=strict` or `lenient`.
 *
 * @example
 * export const { GET, POST, PATCH, DELETE } = restRoutes(documents);
 */
export function restRoutes<Type>(
  guarded: GuardedModel<Type>,
  defaults: WriteOptions = {},
): Record<'GET' | 'POST' | 'PATCH' | 'DELETE', Handler> {
  const model = guarded as unknown as AnyModel;
  const how = ({ headers }: Request): WriteOptions => {
    const [, handling] =
      /(?:^|,)\s*handling\s*=\s*"?(strict|lenient)\b/i.exec(headers.get('prefer') ?? '') ?? [];
    return handling
      ? { forbidden: handling.toLowerCase() === 'strict' ? 'refuse' : 'drop' }
      : defaults;
  };

  const description = modelDescription({ ...model.declared, isReadOnly: false });
  return {
    GET: serve(description, reads(model)),
    POST: serve(description, {
      '': async ({ actor, request }) =>
        withVersion(model, await model.create(actor, await readJson(request), how(request)), 201),
      bulk: async ({ actor, request }) => {
        const { items }: { items?: unknown } = await readJson(request);
        return Response.json(
          { items: await model.createMany(actor, items, how(request)) },
          { status: 201 },
        );
      },
      ':id/:action': async ({ actor, id, action, request }) =>
        withVersion(model, await model.act(actor, action, id, seenBy(request))),
    }),
    PATCH: serve(description, {
      ':id': async ({ actor, id, request }) =>
        withVersion(
          model,
          await model.update(actor, id, await readJson(request), {
            ...how(request),
            ...seenBy(request),
          }),
        ),
      bulk: async ({ actor, request }) => ({
        count: await model.updateMany(
          actor,
          filterOf(request),
          await readJson(request),
          how(request),
        ),
      }),
    }),
    DELETE: serve(description, {
      ':id': ({ actor, id, request }) => model.delete(actor, id, seenBy(request)).then(noContent),
      bulk: async ({ actor, request }) => ({
        count: await model.deleteMany(actor, filterOf(request)),
      }),
    }),
  };
}

/** Only the routes that read, and a `meta` that offers nothing else. */
export function readOnlyRoutes<Type>(guarded: GuardedModel<Type>): { GET: Handler } {
  const model = guarded as unknown as AnyModel;
  const reading = (actions: string[]): string[] => actions.filter((action) => action === 'read');
  const GET = serve(modelDescription({ ...model.declared, isReadOnly: true }), {
    ...reads(model),
    meta: ({ actor }) => {
      const { actions, fields, ...rest } = model.abilities(actor);
      return { actions: reading(actions), fields: { ...fields, create: [], update: [] }, ...rest };
    },
    ':id/meta': async ({ actor, id }) => ({
      actions: reading((await model.abilitiesOn(actor, id)).actions),
      writable: [],
      editable: [],
    }),
  });
  return { GET };
}

function reads(model: AnyModel): Routes {
  return {
    '': ({ actor, request }) => model.list(actor, readRestQuery(request)),
    count: async ({ actor, request }) => ({
      count: await model.count(actor, readRestQuery(request)),
    }),
    groups: async ({ actor, request }) => ({
      groups: await model.group(actor, readRestQuery(request)),
    }),
    meta: ({ actor }) => model.abilities(actor),
    ':id': async ({ actor, id, request }) => {
      const query = readRestQuery(request);
      const record = await model.get(actor, id, query);
      // A part of a record does not name its version.
      return 'select' in query ? record : withVersion(model, record);
    },
    ':id/meta': ({ actor, id }) => model.abilitiesOn(actor, id),
  };
}

function withVersion(model: AnyModel, record: unknown, status = 200): Response {
  return tagged(Response.json(record, { status }), model.versionOf(record as Row));
}

function serve(description: Description, routes: Routes): Handler {
  const handler = tenantRoute<{ path?: string[] }>(
    async ({ actor, request, params: { path = [] } }) => {
      const [id = '', action = ''] = path;
      const pattern = path.map((segment, index) =>
        NAMES.includes(segment) ? segment : ([':id', ':action'][index] ?? '?'),
      );
      const route = routes[pattern.join('/')];
      if (!route) throw new Problem('not_found', 'There is no such route.');
      const answer = await route({ actor, request, id, action });
      return answer instanceof Response ? answer : Response.json(answer);
    },
  );
  return described(description, handler);
}

/** A `limit` or a misspelt filter must not be ignored: more records would change than were meant. */
function filterOf(request: Request): unknown {
  if (seenBy(request).version !== undefined)
    throw invalid('If-Match', 'If-Match names the version of one record. Leave it out here.');
  const { filter, ...others } = readRestQuery(request);
  const stray = Object.keys(others)[0]?.slice(0, 100);
  if (stray !== undefined)
    throw invalid(stray, `There is no parameter "${stray}" here. Use filter.`);
  return filter;
}
