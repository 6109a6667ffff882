import { type Issue, refusal, ValidationError } from '../errors';
import { coversScope } from '../patterns';
import type { Attributes, Policy, Role } from '../types';
import { isName } from '../validation/fields';
import { didYouMean, toIssue } from '../validation/findings';
import { malformations, within } from '../validation/validate';
import { type DefinitionCache, withOwnCatalog, withStored } from './cache';
import {
  isAllStorable,
  mergeAttributes,
  type Place,
  parsePlace,
  toJson,
  type Where,
} from './input';
import {
  type Kind,
  ownScope,
  type Store,
  type Stored,
  type StoreReader,
  type StoreWriter,
} from './store';
import { type Change, isCurrent, type Vetted, vet } from './vetting';

type Definition = Role | Policy;

const ROUNDS_AHEAD = 10;

const OVERTAKEN = new Error('Some definitions changed after they were validated.');

/**
 * Changes what the store holds. It checks that a change is valid, not who makes it: that is for the
 * caller. Without a `scope`, a call is about what all scopes share.
 *
 * Every refusal is a `ValidationError`, and leaves the store as it was.
 */
export class Admin {
  constructor(
    private readonly store: Store,
    private readonly cache: DefinitionCache,
  ) {}

  /** All that apply in the scope, from one read: built in, shared and its own. */
  async listDefinitions(where: Where = {}): Promise<Stored> {
    const { scope } = parsePlace(where);
    return structuredClone(this.#visible(await this.store.definitions(scope), scope));
  }

  /** The same from the cache that decisions use, at the cost of one small read. Each is frozen. */
  async viewDefinitions(where: Where = {}): Promise<Stored> {
    const { scope } = parsePlace(where);
    return this.#visible(await this.cache.stored(this.store, scope), scope);
  }

  async listRoles(where?: Where): Promise<Role[]> {
    return (await this.listDefinitions(where)).roles;
  }

  async listPolicies(where?: Where): Promise<Policy[]> {
    return (await this.listDefinitions(where)).policies;
  }

  async getRole(id: string, where?: Where): Promise<Role | null> {
    return (await this.listRoles(where)).find((role) => role.id === id) ?? null;
  }

  async getPolicy(id: string, where?: Where): Promise<Policy | null> {
    return (await this.listPolicies(where)).find((policy) => policy.id === id) ?? null;
  }

  /** Adds or replaces it, in its own `scope`. Gives the warnings about it. */
  saveRole(role: Role): Promise<Issue[]> {
    return this.#save('roles', role);
  }

  savePolicy(policy: Policy): Promise<Issue[]> {
    return this.#save('policies', policy);
  }

  /** Also ends its assignments. Refused while another role inherits it. */
  deleteRole(id: string, where: Where = {}): Promise<boolean> {
    return this.#delete('roles', id, where);
  }

  deletePolicy(id: string, where: Where = {}): Promise<boolean> {
    return this.#delete('policies', id, where);
  }

  /** Refuses as saving it would, or without a `definition` as deleting it would, and changes nothing. */
  async dryRun({ kind, id, scope, definition }: Change): Promise<Issue[]> {
    const checked = definition && wellFormed(kind, definition);
    return vet(this.store, this.cache, { kind, id, scope: ownScope(scope), definition: checked });
  }

  /** Validates them in short steps, so that `assuming` them then takes little. It freezes each. */
  async prepare(definitions: Stored): Promise<void> {
    await this.cache.prepare(definitions);
  }

  /** Gives false if the subject already had it. */
  async assignRole(subjectId: string, roleId: string, where: Place = {}): Promise<boolean> {
    const { scope, location } = parsePlace(where);
    return this.#changeSubject(scope, subjectId, async (writer) => {
      const { roles } = this.#visible(await this.cache.glance(writer, scope), scope);
      const ids = roles.map(({ id }) => id);
      if (!ids.includes(roleId)) {
        throw refusal(
          'UNKNOWN_ROLE',
          'roleId',
          `There is no role "${roleId}" here.${didYouMean(roleId, ids)}`,
        );
      }
      await attributesOf(writer, subjectId, scope);
      return writer.assign({ subjectId, roleId, location });
    });
  }

  async revokeRole(subjectId: string, roleId: string, where: Place = {}): Promise<boolean> {
    const { scope, location } = parsePlace(where);
    if (!isName(subjectId) || !isName(roleId)) return false;
    return this.#changeSubject(scope, subjectId, (writer) =>
      writer.revoke({ subjectId, roleId, location }),
    );
  }

  /** Those set for exactly this scope. */
  async getAttributes(subjectId: string, where: Where = {}): Promise<Attributes> {
    return attributesOf(this.store, subjectId, parsePlace(where).scope);
  }

  /** Merges them into those already set. A null removes one. */
  async setAttributes(subjectId: string, changes: Attributes, where: Where = {}): Promise<void> {
    const { scope } = parsePlace(where);
    await this.#changeSubject(scope, subjectId, async (writer) => {
      const before = await attributesOf(writer, subjectId, scope);
      const stored = await this.cache.glance(writer, scope);
      const catalog = withOwnCatalog(this.cache.builtIn, stored.catalog);
      await writer.setAttributes(subjectId, mergeAttributes(before, changes, catalog));
    });
  }

  async #save(kind: Kind, given: Definition): Promise<Issue[]> {
    const definition = wellFormed(kind, given);
    const scope = ownScope(definition.scope);
    return this.#change(
      { kind, scope, id: definition.id, definition },
      async (writer, warnings) => {
        await writer.put(kind, definition);
        await writer.nextVersion();
        return warnings;
      },
    );
  }

  async #delete(kind: Kind, id: string, where: Where): Promise<boolean> {
    const { scope } = parsePlace(where);
    if (!isName(id)) return false;
    return this.#change({ kind, scope, id }, async (writer) => {
      const wasThere = await writer.remove(kind, id);
      if (wasThere) await writer.nextVersion();
      return wasThere;
    });
  }

  async #change<Result>(
    change: Change,
    write: (writer: StoreWriter, warnings: Issue[]) => Promise<Result>,
  ): Promise<Result> {
    const { store, cache } = this;
    const vetted: Vetted = new Map();
    // A shared change holds up every scope, so it lets go to validate those that changed meanwhile.
    const rounds = change.scope === undefined && store.manyScopes ? ROUNDS_AHEAD : 0;
    for (let round = 0; round < rounds; round++) {
      const warnings = await vet(store, cache, change, vetted);
      try {
        return await store.change(undefined, async (writer) => {
          if (!(await isCurrent(writer, vetted))) throw OVERTAKEN;
          return write(writer, warnings);
        });
      } catch (error) {
        if (error !== OVERTAKEN) throw error;
      }
    }
    return store.change(change.scope, async (writer) =>
      write(writer, await vet(writer, cache, change, vetted)),
    );
  }

  #changeSubject<Result>(
    scope: string | undefined,
    id: string,
    work: (writer: StoreWriter) => Promise<Result>,
  ): Promise<Result> {
    return this.store.change(scope, work, isName(id) ? id : undefined);
  }

  #visible(stored: Stored, scope: string | undefined): Stored {
    const { roles, policies } = withStored(this.cache.builtIn, stored);
    const isHere = (one: Definition): boolean => coversScope(one.scope, scope);
    return { ...stored, roles: roles.filter(isHere), policies: policies.filter(isHere) };
  }
}

function wellFormed(kind: Kind, given: Definition): Definition {
  const malformed = malformations({ [kind]: [given] }).map(toIssue);
  if (malformed.length > 0)
    throw new ValidationError(malformed.map((one) => within(`${kind}[0]`, one)));
  const definition = toJson(given);
  if (isAllStorable(definition)) return definition;
  throw refusal('INVALID_TYPE', '', 'It contains a character that cannot be stored.');
}

async function attributesOf(
  store: StoreReader,
  id: string,
  scope: string | undefined,
): Promise<Attributes> {
  const attributes = isName(id) ? await store.attributes(id, scope) : null;
  if (attributes) return attributes;
  throw refusal('UNKNOWN_SUBJECT', 'subjectId', 'There is no such subject here.');
}
