import { type Role, refusal, type Store, ValidationError } from '@/lib/authz';
import { malformations } from '@/lib/authz/validation/validate';
import { ANY_BASIS, type Draft, isPolicy, SOME_BASIS } from '@/lib/console/drafts';
import type { Tenant } from '../access/actor';
import { engine } from '../access/engine';
import { lockedWrite } from '../access/locked-write';
import { lockAccess, lockSharedRules, surveyTenants } from '../access/store/locks';
import { prismaStore } from '../access/store/prisma';
import type { Visitor } from '../caller';
import { withDraft } from '../console/proposal';
import { type Guard, saveDefinition } from '../console/save-definition';
import type { Transaction } from '../database/client';
import { idempotent } from '../idempotency/once';
import { LONG_WORK, operating, requireOperator, requireStillOperator } from '../platform/operating';
import { keepingAnAdmin, requireAdminsFree, requireAdminsKept } from '../tenants/last-admin';
import { asProblem, rulesOf } from '../tenants/rules';

/** Saves or deletes a role or policy that all tenants share, or one of `tenant`'s to mend it. */
export async function saveAsOperator(
  operator: Visitor,
  tenant: Tenant | undefined,
  { definition, ...given }: Draft,
): Promise<{ basis?: string }> {
  const draft = { ...given, definition: definition && { ...definition, scope: tenant?.slug } };
  const save = async (tx: Transaction): Promise<object> => {
    if ((draft.basis !== ANY_BASIS && draft.basis !== SOME_BASIS) || draft.replacement)
      throw refusal(
        'UNKNOWN_FIELD',
        '',
        'Versions and replacements are for a workspace’s own rules.',
      );
    const guard = tenant ? mendingGuard(tx, tenant, draft) : sharedGuard(tx, operator, draft);
    await saveDefinition(tx, { ...operator, tenant }, draft, guard);
    return {};
  };
  if (tenant) {
    const mend = (tx: Transaction): Promise<object> =>
      lockAccess(tx, tenant.slug).then(() => save(tx));
    return operating(operator, mend).catch(asProblem);
  }

  await requireOperator(operator);
  // Every tenant is checked while it goes on working. They are held only for the write at the end.
  const hold = (tx: Transaction): Promise<void> =>
    lockSharedRules(tx, 'alone').then(() => requireOperator(operator, tx));
  return lockedWrite({ hold, once: idempotent(operator), ...LONG_WORK }, save).catch(asProblem);
}

/** Rules that do not compile cannot be judged, so the change that makes them compile is. */
function mendingGuard(tx: Transaction, tenant: Tenant, draft: Draft): Guard {
  return async (write) => {
    const after = withDraft(await rulesOf(tx, tenant), draft);
    try {
      engine.assuming(after);
    } catch (error) {
      if (error instanceof ValidationError) return write();
      throw error;
    }
    // The tenant counts as having had an admin if it has one without this and without any policy.
    const rules = { ...withDraft(after, { ...draft, definition: null }), policies: [] };
    return keepingAnAdmin({ tx, tenant, rules, after }, write);
  };
}

function sharedGuard(tx: Transaction, operator: Visitor, { kind, definition }: Draft): Guard {
  return async (write, before) => {
    const isRoleChange = kind === 'roles' && before && definition;
    const recheck = isRoleChange
      ? await surveyAdmins(tx, before as Role, definition as Role)
      : undefined;
    await write(storeFor(operator, tx, recheck));
    await requireStillOperator(tx, operator);
    if (!definition || !isPolicy(definition)) return;
    const { roles } = await engine.using(prismaStore(tx)).admin.viewDefinitions();
    requireAdminsFree(definition, roles);
  };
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
