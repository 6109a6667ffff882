import { isDeepStrictEqual } from 'node:util';
import type { Attributes } from '@/lib/authz';
import { type Definition, KINDS, type Kind } from '@/lib/console/drafts';
import { isStorable } from '@/lib/text';
import type { Tenant } from '../access/actor';
import { engine } from '../access/engine';
import { accountRights } from '../access/own-account';
import { prismaStore } from '../access/store/prisma';
import { recordEvent } from '../audit/events';
import type { Visitor } from '../caller';
import { db } from '../database/client';
import { operatingOn, requireOperator, requireStillOperator } from '../platform/operating';
import { setGlobalRole } from '../platform/roles';
import { invalid, notFound, Problem } from '../problem';
import { keepingTheirTenants } from '../tenants/last-admin';
import { asProblem } from '../tenants/rules';
import { requireVersion, type Seen } from '../versions';
import type { Desk, Terms } from './desk';
import { saveAsOperator } from './operator-save';

/** Nobody can enter a tenant whose stored rules no longer compile, so an operator mends them here. */
export async function mendingDesk(visitor: Visitor, slug: string): Promise<Desk> {
  const tenant = await db().tenant.findUnique({ where: { slug } });
  const isOperator =
    !visitor.key && !visitor.impersonator && (await accountRights(visitor))('operate');
  if (tenant && isOperator) return operatorDesk(visitor, tenant);
  throw new Problem('conflict', 'This workspace has a rule that is not valid. Ask an operator.');
}

/** For what all tenants share, unless it is mending one of them. */
export async function operatorDesk(operator: Visitor, tenant?: Tenant): Promise<Desk> {
  await requireOperator(operator);
  const [scope, store] = [tenant?.slug, prismaStore()];
  const list = async (kind: Kind): Promise<Definition[]> =>
    (await engine.admin.listDefinitions({ scope }))[kind];
  const requireGlobal = ({ location, endsAt }: Terms = {}): void => {
    if (tenant) throw new Problem('conflict', `Mend the roles and policies of ${scope} first.`);
    if (location ?? endsAt) throw invalid('location', 'A global role has no location or end date.');
  };

  return {
    scope,

    list,
    async open(kind, id) {
      const definition = (await list(kind)).find((one) => one.id === id);
      if (!definition) throw notFound(KINDS[kind]);
      return { definition };
    },
    save: (draft) => saveAsOperator(operator, tenant, draft),

    subject: async (id) => (await store.subject(id, scope)) ?? Promise.reject(notFound('user')),
    async assign(id, roleId, terms) {
      requireGlobal(terms);
      return setGlobalRole(operator, id, roleId, true);
    },
    async revoke(id, roleId, terms) {
      requireGlobal(terms);
      return setGlobalRole(operator, id, roleId, false);
    },
    attributes: async (id) =>
      (isStorable(id) && (await store.attributes(id, scope))) || Promise.reject(notFound('user')),
    async setAttributes(id, changes, seen) {
      requireGlobal();
      await setAccountAttributes(operator, id, changes, seen);
    },

    builtIn: async () => engine.builtIn,
    stored: () => store.definitions(scope),
    versions: () => store.versions(scope),
    invalidate: () => engine.invalidate(scope),
  };
}

/** The tenants that have rules of their own. */
export async function listScopes(operator: Visitor): Promise<string[]> {
  await requireOperator(operator);
  return prismaStore(db()).scopes();
}

function setAccountAttributes(
  operator: Visitor,
  userId: string,
  changes: Attributes,
  { version }: Seen = {},
): Promise<void> {
  return operatingOn(operator, userId, async (tx, { attributes: before }) => {
    const { admin } = engine.using(prismaStore(tx));
    requireVersion(version, await admin.getAttributes(userId), 'these attributes');
    await keepingTheirTenants(tx, userId, () =>
      admin.setAttributes(userId, changes).catch(asProblem),
    );
    await requireStillOperator(tx, operator);
    const after = await admin.getAttributes(userId);
    if (!isDeepStrictEqual(before, after))
      await recordEvent(tx, operator, 'member.changed', { userId, before, after });
  });
}
