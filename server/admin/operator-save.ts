import { isDeepStrictEqual } from 'node:util';
import { type Policy, type Role, refusal, type Store } from '@/lib/authz';
import { malformations } from '@/lib/authz/validation/validate';
import {
  ANY_BASIS,
  type Definition,
  type Draft,
  isPolicy,
  KINDS,
  nameOf,
  SOME_BASIS,
} from '@/lib/console/drafts';
import type { Tenant } from '../access/actor';
import { engine } from '../access/engine';
import { lockAccess, lockSharedRules, surveyTenants } from '../access/store/locks';
import { prismaStore } from '../access/store/prisma';
import { recordEvent } from '../audit/events';
import type { Visitor } from '../caller';
import { noneToChange, requireSmallEnough } from '../console/proposal';
import { type Transaction, transaction } from '../database/client';
import { idempotent } from '../idempotency/once';
import { LONG_WORK, operating, requireOperator, requireStillOperator } from '../platform/operating';
import { notFound } from '../problem';
import { requireAdminsFree, requireAdminsKept } from '../tenants/last-admin';
import { asProblem } from '../tenants/rules';

/** Saves or deletes a role or policy that all tenants share, or one of `tenant`'s to mend it. */
export async function saveAsOperator(
  operator: Visitor,
  tenant: Tenant | undefined,
  draft: Draft,
): Promise<{ basis?: string }> {
  const saveIn = (tx: Transaction): Promise<object> =>
    save(tx, operator, tenant, draft).catch(asProblem);
  if (tenant) {
    return operating(operator, async (tx) => {
      await lockAccess(tx, tenant.slug);
      return saveIn(tx);
    });
  }

  await requireOperator(operator);
  const once = idempotent(operator);
  // Every tenant is checked while it goes on working. They are held only for the write at the end.
  return transaction(async (tx) => {
    await lockSharedRules(tx, 'alone');
    return once(tx, () => saveIn(tx));
  }, LONG_WORK);
}

async function save(
  tx: Transaction,
  operator: Visitor,
  tenant: Tenant | undefined,
  { kind, id, definition, basis, replacement }: Draft,
): Promise<object> {
  if ((basis !== ANY_BASIS && basis !== SOME_BASIS) || replacement)
    throw refusal(
      'UNKNOWN_FIELD',
      '',
      'Versions and replacements are for a workspace’s own rules.',
    );
  const scope = tenant?.slug;
  const stored = async (): Promise<Definition | null> =>
    (await prismaStore(tx).definitions(scope))[kind].find(
      (one) => one.id === id && (!tenant || one.scope === scope),
    ) ?? null;

  const before = await stored();
  if (basis === SOME_BASIS && !before) throw noneToChange(kind, id);
  if (definition) requireSmallEnough(kind, definition);
  const scoped = definition && { ...definition, scope };
  const isSharedRole = !tenant && kind === 'roles' && before && scoped;
  const recheck = isSharedRole ? await surveyAdmins(tx, before as Role, scoped as Role) : undefined;
  const { admin } = engine.using(storeFor(operator, tx, recheck));

  if (!scoped) await admin[kind === 'roles' ? 'deleteRole' : 'deletePolicy'](id, { scope });
  else if (kind === 'roles') await admin.saveRole(scoped as Role);
  else await admin.savePolicy(scoped as Policy);
  const after = await stored();
  const either = after ?? before;
  if (!either) throw notFound(KINDS[kind]);
  await requireStillOperator(tx, operator);
  if (after && !tenant && isPolicy(after))
    requireAdminsFree(after, (await admin.viewDefinitions()).roles);

  const [source, details] = [
    { ...operator, tenant },
    { id, name: nameOf(either), before, after },
  ];
  if (!isDeepStrictEqual(before, after))
    await recordEvent(tx, source, `${KINDS[kind]}.${after ? 'saved' : 'deleted'}`, details);
  return {};
}

/** What was checked ahead is checked again under the lock, the operator's own role included. */
function storeFor(operator: Visitor, tx: Transaction, recheck?: () => Promise<void>): Store {
  const store = prismaStore(tx);
  return {
    ...store,
    async change(scope, work) {
      // Catching up first leaves little for the time under the lock.
      await recheck?.();
      return store.change(scope, async (writer) => {
        await requireOperator(operator, tx);
        await recheck?.();
        return work(writer);
      });
    },
  };
}

async function surveyAdmins(
  tx: Transaction,
  before: Role,
  after: Role,
): Promise<() => Promise<void>> {
  // The save refuses it, and names what is wrong.
  if (malformations({ roles: [after] }).length > 0) return async () => {};
  const { roles } = await engine.using(prismaStore(tx)).admin.viewDefinitions();
  const shared = roles.map((role) => (role.id === before.id ? after : role));
  return surveyTenants(tx, (tenantIds) => requireAdminsKept(tx, before, shared, tenantIds));
}
