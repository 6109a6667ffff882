import type { Attributes, Definitions, Stored, Subject, Versions } from '@/lib/authz';
import type { Definition, Draft, Kind } from '@/lib/console/drafts';
import type { Seen } from '../versions';

export type Terms = { location?: unknown; endsAt?: unknown };

/** What the admin API can do in one scope. Each function checks who asks. */
export type Desk = {
  /** A tenant's slug, or undefined for what all tenants share. */
  scope: string | undefined;

  /** All that apply: built in, shared and the scope's own. */
  list(kind: Kind): Promise<Definition[]>;
  /** `basis` names the version, where versions are kept. */
  open(kind: Kind, id: string): Promise<{ definition: Definition; basis?: string }>;
  /** Without a `definition`, it deletes. */
  save(draft: Draft): Promise<{ basis?: string }>;

  subject(id: string): Promise<Subject>;
  /** It and `revoke` give whether anything changed. */
  assign(id: string, roleId: string, terms: Terms): Promise<boolean>;
  revoke(id: string, roleId: string, terms: Terms): Promise<boolean>;
  attributes(id: string): Promise<Attributes>;
  setAttributes(id: string, changes: Attributes, seen?: Seen): Promise<void>;

  /** With the next three, what an engine elsewhere needs to decide as this one does. */
  builtIn(): Promise<Definitions>;
  stored(): Promise<Stored>;
  versions(): Promise<Versions>;
  invalidate(): Promise<void>;
};
