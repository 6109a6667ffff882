import type { PublicUser } from '@/lib/auth/user';
import type { Access, Attributes, Subject } from '@/lib/authz';
import type { ActionOn, ResourceType } from '@/lib/permissions';
import type { Tenant } from '@/lib/tenants';
import { inWords, plural } from '@/lib/text';
import type { Impersonator, KeyLimits, Visitor } from '../caller';
import type { Client } from '../client';
import { Problem } from '../problem';

export type { Tenant };

/** Any row with an id. Its columns are the attributes that conditions read. */
export type Row = Attributes & { id: string };

/** A user inside a tenant. Every service takes one; `enterTenant` gives one that has passed the door. */
export class Actor {
  readonly user: PublicUser;
  readonly client: Client;
  /** Set when the user acts through an API key. `access` is then narrowed to it. */
  readonly key?: KeyLimits;
  readonly session?: Visitor['session'];
  readonly impersonator?: Impersonator;
  readonly isStillValid?: Visitor['isStillValid'];

  constructor(
    visitor: Visitor,
    readonly tenant: Tenant,
    readonly subject: Subject,
    readonly access: Access,
  ) {
    this.user = visitor.user;
    this.client = visitor.client;
    this.key = visitor.key;
    this.session = visitor.session;
    this.impersonator = visitor.impersonator;
    this.isStillValid = visitor.isStillValid;
  }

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
    : `Your roles do not let you ${action} ${plural(type)}. Ask an admin.`;
  return new Problem('forbidden', message);
}
