import type { PublicUser } from '@/lib/auth/user';
import type { Access, Attributes, Subject } from '@/lib/authz';
import type { ActionOn, ResourceType } from '@/lib/permissions';
import { inWords } from '@/lib/text';
import type { KeyLimits } from '../caller';
import type { Client } from '../client';
import { Problem } from '../problem';

export type Tenant = { id: string; slug: string; name: string };

/** Any row with an id. Its columns are the attributes that conditions read. */
export type Row = Attributes & { id: string };

/** A user inside a tenant. Every service takes one; only `enterTenant` makes one. */
export class Actor {
  constructor(
    readonly user: PublicUser,
    readonly client: Client,
    readonly tenant: Tenant,
    readonly subject: Subject,
    readonly access: Access,
    /** Set when the user acts through an API key. `access` is then narrowed to it. */
    readonly key?: KeyLimits,
  ) {}

  /** Answers for the record, or without one for every record of the type. */
  can<Type extends ResourceType>(action: ActionOn<Type>, type: Type, record?: Row): boolean {
    return this.access.can(action, record ? { type, id: record.id, attributes: record } : type);
  }

  require<Type extends ResourceType>(action: ActionOn<Type>, type: Type, record?: Row): void {
    if (!this.can(action, type, record)) throw forbidden(action, type, record !== undefined);
  }

  /** For a page or list that is worth opening if even one record could be allowed. */
  requireSome<Type extends ResourceType>(action: ActionOn<Type>, type: Type): void {
    if (!this.access.canSome(action, type)) throw forbidden(action, type);
  }
}

/** It gives no reason, since a reason could tell what a hidden field holds. */
export function forbidden(action: string, type: string, isOne = false): Problem {
  const message = isOne
    ? `Your roles, or the state that it is in, do not let you ${action} this ${inWords(type)}.`
    : `Your roles do not let you ${action} ${inWords(type)}s. Ask an admin.`;
  return new Problem('forbidden', message);
}
