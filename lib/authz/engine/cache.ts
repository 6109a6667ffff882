import { LRUCache } from 'lru-cache';
import { Compiled } from '../compile';
import { ValidationError } from '../errors';
import type { Catalog, Definitions } from '../types';
import { freeze } from '../validation/frozen';
import { weightOf } from '../validation/size';
import { definitionsIn, validate } from '../validation/validate';
import { type OwnCatalog, ownScope, type Stored, type StoreReader, type Versions } from './store';

/** Of memory, roughly. */
const MAX_BYTES = 200 * 2 ** 20;

/** What an entry takes besides its own definitions. */
const ENTRY_BYTES = 50_000;

/** About this much is validated in one go. */
const STEP_BYTES = 200_000;

const NOTHING: Stored = freeze({ roles: [], policies: [] });

type Entry = { versions: string; stored: Stored; compiled?: Compiled | ValidationError };

export function withStored(builtIn: Definitions, stored: Stored): Definitions & Stored {
  return {
    ...withOwnCatalog(builtIn, stored.catalog),
    roles: [...(builtIn.roles ?? []), ...stored.roles],
    policies: [...(builtIn.policies ?? []), ...stored.policies],
  };
}

/** A part that the built-in catalog leaves out allows anything, and stays so. */
export function withOwnCatalog<Given extends Catalog>(builtIn: Given, own: OwnCatalog = {}): Given {
  const { resources, subjectAttributes } = builtIn;
  if (!own.resources && !own.subjectAttributes) return { ...builtIn };
  return {
    ...builtIn,
    resources: resources && { ...own.resources, ...resources },
    subjectAttributes: subjectAttributes && { ...own.subjectAttributes, ...subjectAttributes },
  };
}

function sharedAmong(all: Stored): Stored {
  const isShared = ({ scope }: { scope?: string }): boolean => ownScope(scope) === undefined;
  return { roles: all.roles.filter(isShared), policies: all.policies.filter(isShared) };
}

/** Scopes with no definitions of their own share one entry. */
function placeOf(
  { shared, own }: Versions,
  given: string | undefined,
): { scope: string | undefined; key: string; versions: string } {
  const scope = own === null ? undefined : given;
  return { scope, key: JSON.stringify([scope]), versions: JSON.stringify([shared, own]) };
}

/** Definitions by scope, read and compiled. Nothing expires: the store's versions say when one is stale. */
export class DefinitionCache {
  readonly builtIn: Definitions;
  readonly #entries = new LRUCache<string, Entry>({ max: 1000, maxSize: MAX_BYTES });
  readonly #preparing = new WeakMap<Stored, Promise<number>>();
  readonly #builtInOnly: Entry & { compiled: Compiled };

  /** @throws {ValidationError} for a mistake in the built-in definitions. */
  constructor(
    builtIn: Definitions,
    readonly evaluators: readonly string[],
    readonly giveWay: () => Promise<void> = async () => {},
  ) {
    const compiled = new Compiled(builtIn, evaluators);
    this.#builtInOnly = { versions: '', stored: NOTHING, compiled };
    this.builtIn = definitionsIn(builtIn);
    const { resources, roles = [], policies = [], derivedRoles = [] } = this.builtIn;
    const parts = [...Object.values(resources ?? {}), ...roles, ...policies, ...derivedRoles];
    for (const part of [...parts, resources ?? {}]) freeze(part);
  }

  get warnings(): Compiled['warnings'] {
    return this.#builtInOnly.compiled.warnings;
  }

  /** @throws {ValidationError} if what is stored is invalid, since skipping it could skip a deny. */
  async get(store: StoreReader, given: string | undefined): Promise<Compiled> {
    const entry = await this.#entry(store, given);
    try {
      entry.compiled ??= new Compiled(withStored(this.builtIn, entry.stored), this.evaluators);
    } catch (error) {
      if (!(error instanceof ValidationError)) throw error;
      entry.compiled = error;
    }
    if (entry.compiled instanceof ValidationError) throw entry.compiled;
    return entry.compiled;
  }

  /** What the store holds for the scope, valid or not. All callers share it, so it is frozen. */
  async stored(store: StoreReader, scope: string | undefined): Promise<Stored> {
    return (await this.#entry(store, scope)).stored;
  }

  /** The same if it is at hand. Else it is only read, for a caller who needs too little to keep it. */
  async glance(store: StoreReader, scope: string | undefined): Promise<Stored> {
    const { key, versions } = placeOf(await store.versions(scope), scope);
    return this.#current(key, versions)?.stored ?? store.definitions(scope);
  }

  /** Freezes each definition and validates them a few at a time, so that no later step is long. Gives their weight. */
  async prepare(stored: Stored): Promise<number> {
    const { roles: _roles, policies: _policies, ...rest } = withStored(this.builtIn, stored);
    let weight = stored.catalog ? weightOf(freeze(stored.catalog)) : 0;
    for (const kind of ['roles', 'policies'] as const) {
      let [step, from]: [object[], number] = [[], weight];
      for (const definition of stored[kind]) {
        weight += weightOf(freeze(definition));
        step.push(definition);
        if (weight - from < STEP_BYTES) continue;
        validate({ ...rest, [kind]: step }, { evaluators: this.evaluators });
        [step, from] = [[], weight];
        await this.giveWay();
      }
    }
    return weight;
  }

  async #entry(store: StoreReader, given: string | undefined): Promise<Entry> {
    // Versions first: definitions read after them may be newer, but never older.
    const found = await store.versions(given);
    if (found.shared === null && found.own === null) return this.#builtInOnly;

    const { scope, key, versions } = placeOf(found, given);
    const known = this.#current(key, versions);
    if (known) return known;

    // Asked of the given scope all the same, which may be the only one that the store can read.
    const read = await store.definitions(given, versions);
    const all = Object.isFrozen(read) ? read : structuredClone(read);
    const stored = scope === undefined ? sharedAmong(all) : all;
    // Requests that were handed the same objects wait for one preparation.
    const preparing = this.#preparing.get(stored) ?? this.prepare(stored);
    this.#preparing.set(stored, preparing);
    const weight = await preparing;
    const entry = this.#current(key, versions) ?? { versions, stored };
    // What is larger than the cache would not be kept, and be read again for every request.
    this.#entries.set(key, entry, { size: Math.min(ENTRY_BYTES + weight, MAX_BYTES) });
    return entry;
  }

  #current(key: string, versions: string): Entry | undefined {
    const entry = this.#entries.get(key);
    return entry?.versions === versions ? entry : undefined;
  }
}
