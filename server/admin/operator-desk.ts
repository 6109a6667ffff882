import { isDeepStrictEqual } from 'node:util';
import { type Attributes, type Policy, type Role, refusal } from '@/lib/authz';
import {
  ANY_BASIS,
  type Definition,
  type Draft,
  isPolicy,
  KINDS,
  type Kind,
  nameOf,
  SOME_BASIS,
} from '@/lib/console/drafts';
import { isStorable } from '@/lib/text';
import type { Tenant } from '../access/actor';
import { engine } from '../access/engine';
import { accountRights } from '../access/own-account';
import { prismaStore } from '../access/store/prisma';
import { recordEvent } from '../audit/events';
import type { Visitor } from '../caller';
import { noneToChange, requireSmallEnough } from '../console/proposal';
import { db, type Transaction } from '../database/client';
import { idempotent } from '../idempotency/once';
import {
  operating,
  operatingOn,
  requireOperator,
  requireStillOperator,
} from '../platform/operating';
import { setGlobalRole } from '../platform/roles';
import { invalid, notFound, Problem } from '../problem';
import { keepingTheirTenants, requireAdminsFree, requireAdminsKept } from '../tenants/last-admin';
import { asProblem } from '../tenants/rules';
import { requireVersion, type Seen } from '../versions';
import type { Desk, Terms } from './desk';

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
    save(draft) {
      const once = idempotent(operator);
      return operating(operator, (tx) =>
        once(tx, () => save(tx, operator, tenant, draft).catch(asProblem)),
      );
    },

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

async function save(
  tx: Transaction,
  operator: Visitor,
  tenant: Tenant | undefined,
  { kind, id, definition, basis, replacement }: Draft,
): Promise<{ basis?: string }> {
  if ((basis !== ANY_BASIS && basis !== SOME_BASIS) || replacement)
    throw refusal(
      'UNKNOWN_FIELD',
      '',
      'Versions and replacements are for a workspace’s own rules.',
    );
  const [scope, { admin }] = [tenant?.slug, engine.using(prismaStore(tx))];
  const stored = async (): Promise<Definition | null> =>
    (await prismaStore(tx).definitions(scope))[kind].find(
      (one) => one.id === id && (!tenant || one.scope === scope),
    ) ?? null;

  const before = await stored();
  if (basis === SOME_BASIS && !before) throw noneToChange(kind, id);
  if (definition) {
    requireSmallEnough(kind, definition);
    const scoped = { ...definition, scope };
    await (kind === 'roles' ? admin.saveRole(scoped as Role) : admin.savePolicy(scoped as Policy));
  } else await admin[kind === 'roles' ? 'deleteRole' : 'deletePolicy'](id, { scope });
  const after = await stored();
  const either = after ?? before;
  if (!either) throw notFound(KINDS[kind]);
  await requireStillOperator(tx, operator);
  if (after && !tenant) {
    const { roles } = await admin.listDefinitions();
    if (isPolicy(after)) requireAdminsFree(after, roles);
    else if (before) await requireAdminsKept(tx, before as Role, roles);
  }

  const [source, details] = [
    { ...operator, tenant },
    { id, name: nameOf(either), before, after },
  ];
  if (!isDeepStrictEqual(before, after))
    await recordEvent(tx, source, `${KINDS[kind]}.${after ? 'saved' : 'deleted'}`, details);
  return {};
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
