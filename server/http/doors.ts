import type { ActionOn, ResourceType } from '@/lib/permissions';
import type { Actor } from '../access/actor';
import { enterTenant } from '../access/enter';
import { recordingDenial } from '../audit/denials';
import { type Caller, requireInPerson, requireUnconfined, type Visitor } from '../caller';
import { withTerms } from '../database/pool';
import { noteVisit } from '../give-way';
import { Problem } from '../problem';
import { suspendedBy, suspensionsOf } from '../tenants/suspensions';
import { countCaller, countTenant } from './request-limits';

/** An action that the caller must be allowed on every record of a type. */
export type Guard = {
  [Type in ResourceType]: { action: ActionOn<Type>; resource: Type };
}[ResourceType];

/** `public` says that anyone may call it, and that someone meant that. */
export type Mark = 'guarded' | 'public';

const marks = new WeakMap<object, Mark>();

/** For the functions that make routes, actions and pages. A test fails on any that has no mark. */
export function marked<Door extends object>(mark: Mark, door: Door): Door {
  marks.set(door, mark);
  return door;
}

export function markOf(door: object): Mark | undefined {
  return marks.get(door);
}

/**
 * A door to one's own account or to the platform is closed to an impersonator and to a session from
 * a tenant's issuer, unless it says so.
 */
export type Openness = { isOpenToAnySession?: boolean };

/** `enterTenant` for a request, which counts against the caller's rate limit and the tenant's. */
export async function admit(visitor: Visitor, slug: string): Promise<Actor> {
  await countCaller(visitor);
  // A share of its own, so that a rush of one caller's requests keeps nobody else from entering.
  const owner = `entering ${(visitor.key ?? visitor.user).id}`;
  const actor = await withTerms({ owner }, () => enterTenant(visitor, slug));
  await countTenant(actor);
  return actor;
}

/** `admit` for pages and forms, which tell a suspended member so. To a program the tenant is just not there. */
export function admitPerson(caller: Caller, slug: string): Promise<Actor> {
  return admit(caller, slug).catch(async (error: unknown) => {
    const isHidden = error instanceof Problem && error.code === 'not_found';
    const [tenant] = isHidden ? await suspensionsOf(caller, slug) : [];
    throw tenant ? suspendedBy(tenant) : error;
  });
}

/** What a door in a tenant does, behind its guard. A denial goes into the tenant's log. */
export function asMember<Result>(
  actor: Actor,
  guard: Guard | undefined,
  work: () => Result | Promise<Result>,
): Promise<Result> {
  const guarded = async (): Promise<Result> => {
    if (guard) actor.require(guard.action, guard.resource);
    return work();
  };
  return onBehalfOf(actor.tenant.id, () => recordingDenial(actor, guarded()));
}

/** What a door outside any tenant does. A denial goes into the platform's log. */
export function asUser<Result>(
  caller: Caller,
  { isOpenToAnySession }: Openness,
  work: () => Result | Promise<Result>,
): Promise<Result> {
  const guarded = async (): Promise<Result> => {
    // The others read the session or end it, which must work however busy its user has been.
    if (!isOpenToAnySession) {
      await countCaller(caller);
      requireInPerson(caller);
      requireUnconfined(caller);
    }
    return work();
  };
  return onBehalfOf(caller.user.id, () => recordingDenial(caller, guarded()));
}

/** The work then counts against that tenant's or user's share of connections and of the event loop. */
function onBehalfOf<Result>(owner: string, work: () => Result): Result {
  noteVisit(owner);
  return withTerms({ owner }, work);
}
