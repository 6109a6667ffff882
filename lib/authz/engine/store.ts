import type { Attributes, Catalog, Policy, Role, Subject } from '../types';

/** What one scope adds to the built-in catalog, which wins where both have a name. */
export type OwnCatalog = Pick<Catalog, 'resources' | 'subjectAttributes'>;

export type Stored = { roles: Role[]; policies: Policy[]; catalog?: OwnCatalog };

export type Kind = 'roles' | 'policies';

/**
 * Each changes with its definitions and never takes an earlier value, even after a rollback.
 * Null where none was ever stored.
 */
export type Versions = { shared: string | null; own: string | null };

export type Assignment = { subjectId: string; roleId: string; location?: string };

/** Where `scope` is undefined, it is about what all scopes share. */
export type StoreReader = {
  /** Read on every request, so keep it cheap. */
  versions(scope: string | undefined): Promise<Versions>;
  /**
   * The shared definitions and then the scope's own, each by id, as of one moment. The engine copies
   * them. When it names the `versions` that it has seen, a store may freeze the result instead: the
   * engine then keeps those very objects, and all who name the same may be given them.
   */
  definitions(scope: string | undefined, versions?: string): Promise<Stored>;
  /** The scopes that have definitions of their own. */
  scopes(): Promise<string[]>;
  /** With what they hold in the scope. Null for someone who is unknown, or has no place there. */
  subject(id: string, scope: string | undefined): Promise<Subject | null>;
  /** Those set for exactly this scope. Null if the subject cannot have any there. */
  attributes(id: string, scope: string | undefined): Promise<Attributes | null>;

  /** With this, a shared change is validated against each scope before `change` holds them up. */
  manyScopes?: {
    /** For each scope with definitions, a text that changes with them and with the shared ones. */
    versions(): Promise<ReadonlyMap<string, string>>;
    /** Without the shared ones. The engine freezes what this gives. */
    ownDefinitions(scopes: readonly string[]): AsyncIterable<[string, Stored]>;
  };
};

/** Writes in one scope. Those that give a boolean say whether anything changed. */
export type StoreWriter = StoreReader & {
  put(kind: Kind, definition: Role | Policy): Promise<void>;
  /** A role takes its assignments with it, so that a later one of its id does not revive them. */
  remove(kind: Kind, id: string): Promise<boolean>;
  nextVersion(): Promise<void>;
  assign(assignment: Assignment): Promise<boolean>;
  revoke(assignment: Assignment): Promise<boolean>;
  setAttributes(id: string, attributes: Attributes): Promise<void>;
};

export type Store = StoreReader & {
  /**
   * Runs while no other change to this scope, or to what all share, is running on any instance. With
   * a `subjectId`, the work changes only what that subject holds, so a store may hold back less.
   */
  change<Result>(
    scope: string | undefined,
    work: (writer: StoreWriter) => Promise<Result>,
    subjectId?: string,
  ): Promise<Result>;
};

/** Where something with this `scope` is kept. `*` is every scope, so it is shared. */
export function ownScope(scope: string | undefined): string | undefined {
  return scope === '*' ? undefined : scope;
}

type Holdings = {
  roles?: readonly { roleId: string; location?: string | null }[];
  attributes?: Attributes;
};

/** For a store's `subject`. What is set for all scopes wins, so that no tenant overrides it. */
export function subjectFrom(given: {
  id: string;
  scope: string | undefined;
  everywhere: Holdings;
  here: Holdings;
}): Subject {
  const { id, scope = '', everywhere, here } = given;
  const { roles = [] } = here;
  return {
    id,
    type: 'user',
    roles: everywhere.roles?.map(({ roleId }) => roleId) ?? [],
    scopedRoles: roles.flatMap(({ roleId: role, location }) => (location ? [] : { role, scope })),
    locatedRoles: roles.flatMap(({ roleId: role, location }) =>
      location ? { role, location, scope } : [],
    ),
    attributes: structuredClone({ ...here.attributes, ...everywhere.attributes }),
  };
}
