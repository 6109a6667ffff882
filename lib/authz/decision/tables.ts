import { type Locations, withInherited } from '../roles';
import { Model } from './model';
import { Ruling, type Standing } from './ruling';

/** In rules and roles compiled. Past it, everything is dropped and compiled again on demand. */
const MAX_WEIGHT = 200_000;

type Dictionary<Value> = Record<string, Value | undefined>;

const NOTHING = Object.freeze(Object.create(null));

/** Inherits no keys. V8 reads it faster than a Map, or than an object with no prototype at all. */
function dictionary<Value>(): Dictionary<Value> {
  return Object.create(NOTHING);
}

/** The rulings for one standing, each compiled on first use. */
export class Table {
  #byType = dictionary<Dictionary<Ruling>>();
  #weight = 0;

  constructor(
    private readonly model: Model,
    readonly standing: Standing,
    private readonly onGrowth: (weight: number) => void,
  ) {}

  ruling(action: string, type: string): Ruling {
    return this.#byType[type]?.[action] ?? this.#compile(action, type);
  }

  #compile(action: string, type: string): Ruling {
    const ruling = new Ruling(this.model, this.standing, action, type);
    const weight = ruling.votes.reduce((sum, { steps }) => sum + 1 + steps.length, 1);
    this.onGrowth(weight);
    // An Access can keep its table after the cache has let go of it.
    this.#weight += weight;
    if (this.#weight > MAX_WEIGHT) {
      this.#byType = dictionary();
      this.#weight = weight;
    }
    const byAction = this.#byType[type] ?? dictionary();
    byAction[action] = ruling;
    this.#byType[type] = byAction;
    return ruling;
  }
}

/** One table for each set of roles and scope in use. Subjects share them. */
export class Tables {
  readonly #byKey = new Map<string, Table>();
  #weight = 0;

  constructor(private readonly model: Model) {}

  find(assigned: readonly string[], locations: Locations, given: string | undefined): Table {
    const scope = this.model.scopes.has(given) ? given : undefined;
    // Each part carries its length, so that no role's name can pass for two.
    let key = scope === undefined ? '' : `s${scope.length}:${scope}`;
    for (const role of assigned) key += `r${role.length}:${role}`;
    if (locations.size > 0) key += JSON.stringify([...locations.keys()]);
    return this.#byKey.get(key) ?? this.#add(key, this.#standing(assigned, locations, scope));
  }

  #standing(
    assigned: readonly string[],
    locations: Locations,
    scope: string | undefined,
  ): Standing {
    const { roles } = this.model;
    const held = withInherited(roles, assigned, scope);
    const placed = [...locations.keys()];
    const located = new Map(placed.map((role) => [role, withInherited(roles, [role], scope)]));
    const lists =
      placed.length > 0 ? [held, withInherited(roles, [...assigned, ...placed], scope)] : [held];
    return {
      scope,
      held,
      located,
      roleLists: lists.map((list) => Object.freeze([...list.keys()])),
    };
  }

  #add(key: string, standing: Standing): Table {
    this.#grow(10 + standing.roleLists.flat().length);
    const table = new Table(this.model, standing, (weight) => this.#grow(weight));
    this.#byKey.set(key, table);
    return table;
  }

  #grow(weight: number): void {
    this.#weight += weight;
    if (this.#weight <= MAX_WEIGHT) return;
    this.#byKey.clear();
    this.#weight = 0;
  }
}

export type Rulings = Pick<Table, 'standing' | 'ruling'>;

const NO_RULES = new Tables(new Model({})).find([], new Map(), undefined);

/** What is not kept is decided by no rules at all, so every reader of a ruling sees it denied. */
export function narrowed(
  table: Rulings,
  isKept: (action: string, type: string) => boolean,
): Rulings {
  return {
    standing: table.standing,
    ruling: (action, type) => (isKept(action, type) ? table : NO_RULES).ruling(action, type),
  };
}
