import type { ActionOn, ResourceType } from '@/lib/permissions';
import type { Actor } from '../access/actor';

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

export function passGuard(actor: Actor, guard: Guard | undefined): Actor {
  if (guard) actor.require(guard.action, guard.resource);
  return actor;
}
