import { z } from 'zod';
import { ANY_BASIS, type Definition, KINDS, type Kind, SOME_BASIS } from '@/lib/console/drafts';
import { ownCatalog } from '@/lib/console/own-catalog';
import { queryOf } from '@/lib/query';
import { line } from '@/lib/text';
import type { Actor } from '../access/actor';
import * as shapes from '../api-schemas/definitions';
import { IDEMPOTENT, type Operation, VERSIONED } from '../api-schemas/operation';
import type { Visitor } from '../caller';
import { invalid, Problem, parseInput } from '../problem';
import { assigning, revoking } from '../tenants/assignments';
import { externalIdRequest, setExternalId } from '../tenants/membership';
import { basisOf, changeOwnCatalog, getOwnCatalog } from '../tenants/own-catalog';
import { versionOf } from '../versions';
import type { Desk } from './desk';
import { listScopes } from './operator-desk';

export type Call<Who> = {
  who: Who;
  /** The path's placeholders, in order. */
  ids: string[];
  query: Record<string, string>;
  body: Record<string, unknown>;
  /** From `If-Match`. */
  basis: string | undefined;
};

/** `basis` goes out as the `ETag`. */
export type Answer = { body?: unknown; basis?: string };

export type AdminRoute<Who> = Operation & { answer(call: Call<Who>): Promise<Answer | undefined> };

const scope = z.string('scope must be text.').optional();
const isChanged = z.object({ isChanged: z.boolean() });
const named = z.object({ id: line('The id', 200), scope });
const assignment = queryOf({ roleId: line('roleId', 200), scope, ...assigning.shape });
const revocation = queryOf({ scope, ...revoking.shape });
const deletion = queryOf({ scope, replacement: line('replacement', 200).optional() });
const versioned = { ...VERSIONED, ...IDEMPOTENT };

/** For a tenant and for the platform alike. */
export const DESK_ROUTES: readonly AdminRoute<Desk>[] = [
  ...definitionRoutes('policies', shapes.policy),
  ...definitionRoutes('roles', shapes.role),
  {
    route: 'GET /subjects/{id}',
    summary: 'A subject as the engine sees it',
    gives: shapes.subject,
    answer: async ({ who, ids: [id = ''] }) => ({ body: await who.subject(id) }),
  },
  {
    route: 'GET /subjects/{id}/roles',
    summary: 'The ids of the roles that a subject holds throughout',
    gives: z.array(z.string()),
    async answer({ who, ids: [id = ''] }) {
      const { roles, scopedRoles = [] } = await who.subject(id);
      return { body: [...new Set([...roles, ...scopedRoles.map(({ role }) => role)])] };
    },
  },
  {
    route: 'GET /subjects/{id}/scoped-roles',
    summary: 'Those of them that were given in this scope',
    gives: shapes.scopedRoles,
    answer: async ({ who, ids: [id = ''] }) => ({ body: (await who.subject(id)).scopedRoles }),
  },
  {
    route: 'POST /subjects/{id}/roles',
    summary: 'Give a role',
    headers: IDEMPOTENT,
    body: assignment,
    gives: isChanged,
    async answer({ who, ids: [id = ''], body }) {
      const { roleId } = inScopeOf(who, parseInput(assignment, body));
      const terms = { location: body.location, endsAt: body.endsAt };
      return { body: { isChanged: await who.assign(id, roleId, terms) } };
    },
  },
  {
    route: 'DELETE /subjects/{id}/roles/{roleId}',
    summary: 'Take a role away',
    query: revocation,
    gives: isChanged,
    async answer({ who, ids: [id = '', roleId = ''], query }) {
      const { location } = inScopeOf(who, parseInput(revocation, query));
      return { body: { isChanged: await who.revoke(id, roleId, { location }) } };
    },
  },
  {
    route: 'GET /subjects/{id}/attributes',
    summary: 'The attributes that were set in this scope',
    gives: shapes.attributes,
    async answer({ who, ids: [id = ''] }) {
      const body = await who.attributes(id);
      return { body, basis: versionOf(body) };
    },
  },
  {
    route: 'PATCH /subjects/{id}/attributes',
    summary: 'Merge attributes; a null removes one',
    body: shapes.attributes,
    headers: VERSIONED,
    async answer({ who, ids: [id = ''], body, basis }) {
      await who.setAttributes(id, body, { version: basis === SOME_BASIS ? undefined : basis });
      return undefined;
    },
  },
  {
    route: 'GET /built-in',
    summary: 'The catalog and the definitions that are in code',
    gives: z.looseObject({ roles: z.array(shapes.role), policies: z.array(shapes.policy) }),
    answer: async ({ who }) => ({ body: await who.builtIn() }),
  },
  {
    route: 'GET /stored',
    summary: 'The stored definitions, as of one moment',
    gives: z.object({
      ...{ roles: z.array(shapes.role), policies: z.array(shapes.policy) },
      catalog: ownCatalog.optional(),
    }),
    answer: async ({ who }) => ({ body: await who.stored() }),
  },
  {
    route: 'GET /versions',
    summary: 'What changes whenever the stored definitions do',
    gives: z.object({ shared: z.string().nullable(), own: z.string().nullable() }),
    answer: async ({ who }) => ({ body: await who.versions() }),
  },
  {
    route: 'POST /versions',
    summary: 'Make every engine read the definitions again',
    answer: async ({ who }) => void (await who.invalidate()),
  },
];

export const TENANT_ROUTES: readonly AdminRoute<Actor>[] = [
  {
    route: 'GET /catalog',
    summary: 'The workspace’s own resource types and member attributes',
    gives: ownCatalog,
    async answer({ who }) {
      const body = await getOwnCatalog(who);
      return { body, basis: basisOf(body) };
    },
  },
  {
    route: 'PUT /catalog',
    summary: 'Replace them',
    body: ownCatalog,
    headers: versioned,
    async answer({ who, body, basis = ANY_BASIS }) {
      await changeOwnCatalog(who, (current) => {
        if ([ANY_BASIS, SOME_BASIS, basisOf(current)].includes(basis)) return body;
        throw new Problem(
          'stale',
          'Someone changed the catalog after you read it. Nothing was saved.',
        );
      });
      return undefined;
    },
  },
  {
    route: 'PUT /subjects/{id}/external-id',
    summary: 'Set what other services call a member; null clears it',
    body: externalIdRequest,
    answer: async ({ who, ids: [id = ''], body }) => void (await setExternalId(who, id, body)),
  },
];

export const PLATFORM_ROUTES: readonly AdminRoute<Visitor>[] = [
  {
    route: 'GET /scopes',
    summary: 'The workspaces that have definitions of their own',
    gives: z.array(z.string()),
    answer: async ({ who }) => ({ body: await listScopes(who) }),
  },
];

function definitionRoutes(kind: Kind, shape: z.ZodType): AdminRoute<Desk>[] {
  return [
    {
      route: `GET /${kind}`,
      summary: `The ${kind} that apply, built-in ones too`,
      gives: z.array(shape),
      answer: async ({ who }) => ({ body: await who.list(kind) }),
    },
    {
      route: `PUT /${kind}`,
      summary: `Add or replace a ${KINDS[kind]}`,
      body: shape,
      headers: { ...versioned, 'If-None-Match': 'With *, it only adds.' },
      async answer({ who, body, basis = ANY_BASIS }) {
        const { id } = inScopeOf(who, parseInput(named, body));
        return who.save({ kind, id, basis, definition: body as Definition });
      },
    },
    {
      route: `GET /${kind}/{id}`,
      summary: `One ${KINDS[kind]}`,
      gives: shape,
      async answer({ who, ids: [id = ''] }) {
        const { definition, basis } = await who.open(kind, id);
        return { body: definition, basis };
      },
    },
    {
      route: `DELETE /${kind}/{id}`,
      summary: `Delete a ${KINDS[kind]}`,
      query: kind === 'roles' ? deletion : undefined,
      headers: versioned,
      async answer({ who, ids: [id = ''], query, basis = ANY_BASIS }) {
        const { replacement = null } = inScopeOf(who, parseInput(deletion, query));
        await who.save({ kind, id, basis, replacement, definition: null });
        return undefined;
      },
    },
  ];
}

/** The path says where a request applies. One that also names another scope is a mistake. */
function inScopeOf<Given extends { scope?: string }>(
  { scope: here = '*' }: Desk,
  given: Given,
): Given {
  if (given.scope === undefined || given.scope === here) return given;
  throw invalid('scope', `scope must be "${here}" at this address, or be left out.`);
}
