import { permissionName } from '@/lib/api-keys';
import type { Access } from '@/lib/authz';
import type { Narrowing } from '@/lib/authz/access';
import type { KeyLimits, Visitor } from '../caller';

// An actor is made anew under each write's lock. What narrowed the old one must narrow the new one.

type Narrowed = Pick<Visitor, 'key' | 'access'>;

/** `access`, with no more than the visitor's API key and any earlier `only` leave. */
export function narrowedAs(visitor: Narrowed, access: Access): Access {
  const all = [...(visitor.key ? [narrowingTo(visitor.key)] : []), ...besidesKey(visitor)];
  return all.reduce((rest, isKept) => rest.only(isKept), access);
}

/** What the visitor may hand out, if their roles allow it. */
export function limitOnGiving(visitor: Narrowed): Narrowing {
  const { key, access } = visitor;
  // Such a key was made to give out whatever its maker could.
  const ofKey = key && !access?.can('delegate', 'role') ? [narrowingTo(key)] : [];
  const all = [...ofKey, ...besidesKey(visitor)];
  return (action, resource) => all.every((isKept) => isKept(action, resource));
}

function narrowingTo({ permissions }: KeyLimits): Narrowing {
  const isKept: Narrowing = (action, resource) =>
    permissions.has(permissionName({ action, resource }));
  return Object.assign(isKept, { isOfKey: true });
}

function besidesKey({ key, access }: Narrowed): Narrowing[] {
  return (access?.narrowings ?? []).filter((isKept) => !(key && 'isOfKey' in isKept));
}
