import type { KeyAbility } from '@/lib/api-keys';
import { ValidationError } from '@/lib/authz';
import type { Actor, Tenant } from '../access/actor';
import { subjectIsFullAdmin, subjectMayHandOut, type TenantRules } from '../access/delegation';
import { derivedRoles, engine } from '../access/engine';
import { enterTenant } from '../access/enter';
import { lockedWrite } from '../access/locked-write';
import { limitOnGiving } from '../access/narrowing';
import { catalogWith } from '../access/own-catalog';
import { isAssignable } from '../access/roles';
import { lockAccess } from '../access/store/locks';
import { prismaStore } from '../access/store/prisma';
import type { Transaction } from '../database/client';
import { idempotent } from '../idempotency/once';
import { Problem } from '../problem';

/** The actor and the rules as they are now. Nobody else changes either until `tx` ends. */
export type AccessChange = { actor: Actor; tx: Transaction; rules: TenantRules };

export async function rulesOf(tx: Transaction, { slug: scope }: Tenant): Promise<TenantRules> {
  const { admin } = engine.using(prismaStore(tx));
  const { roles, policies, catalog: declared } = await admin.viewDefinitions({ scope });
  return { scope, ...catalogWith(declared), roles, policies, derivedRoles };
}

/**
 * A tenant's changes to who may do what take turns, so that each is checked against the result of
 * the last. `check` is made before the wait and again after it, when the actor may have lost a role.
 * A retry that passes it gets the first answer, and `change` is not called again. After a deadlock,
 * both run again.
 */
export async function changingAccess<Result>(
  given: Actor,
  check: (actor: Actor) => void,
  change: (within: AccessChange) => Promise<Result>,
): Promise<Result> {
  check(given);
  const hold = async (tx: Transaction): Promise<Actor> => {
    await lockAccess(tx, given.tenant.slug, given.user.id);
    const actor = await enterTenant(given, given.tenant.slug, tx);
    check(actor);
    return actor;
  };
  return lockedWrite({ hold, once: idempotent(given) }, async (tx, actor) =>
    change({ actor, tx, rules: await rulesOf(tx, actor.tenant) }).catch(asProblem),
  );
}

export function isRoleOf({ roles }: TenantRules, roleId: string): boolean {
  return isAssignable(roleId) && roles.some(({ id }) => id === roleId);
}

type Giver = Pick<Actor, 'subject' | 'key' | 'access'>;

export function canHandOut(giver: Giver, rules: TenantRules, roleId: string): boolean {
  return isRoleOf(rules, roleId) && subjectMayHandOut(rules, giver.subject, roleId, within(giver));
}

export function hasEveryRight(giver: Giver, rules: TenantRules): boolean {
  return subjectIsFullAdmin(rules, giver.subject, within(giver));
}

/** For a change that can widen anything. `what` is such as "edit policies". */
export function requireFullAdmin(actor: Actor, rules: TenantRules, what: string): void {
  if (hasEveryRight(actor, rules)) return;
  const message = `Only an admin with every right, and no role that denies, can ${what}.`;
  throw new Problem('forbidden', message);
}

function within(giver: Giver): (ability: KeyAbility) => boolean {
  const isKept = limitOnGiving(giver);
  return ({ action, resource }) => isKept(action, resource);
}

/** What the engine refuses is bad input. */
export function asProblem(error: unknown): never {
  if (!(error instanceof ValidationError)) throw error;
  const errors = error.issues.map(({ path, message }) => [path || 'input', message]);
  throw new Problem('invalid_input', error.issues.map(({ message }) => message).join(' '), {
    errors: Object.fromEntries(errors),
    issues: error.issues,
  });
}
