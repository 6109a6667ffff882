import type { Attributes, Catalog, Effect, Permission, Role } from '../types';
import type { ActionPattern, Covered, ResourcePattern } from './fields';
import type { DerivedRoleOn } from './names';
import { buildTerms, type TermsOn } from './terms';
import { type Conditions, When } from './when';

type Permit<C extends Catalog, Lead extends unknown[] = []> = <Pattern extends ResourcePattern<C>>(
  ...args: [
    ...Lead,
    actions: NoInfer<OneOrMore<ActionPattern<C, Covered<C, Pattern>>>>,
    resource: Pattern,
    details?: NoInfer<Details<C, Covered<C, Pattern>>>,
  ]
) => RoleBuilder<C>;

/** A condition alone, or with the derived roles that it takes and the terms that it gives. */
type Details<C extends Catalog, Type> =
  | Conditions<C, Type>
  | (TermsOn<C, Type> & {
      when?: Conditions<C, Type>;
      holding?: readonly DerivedRoleOn<C, Type>[];
    });

type OneOrMore<Item> = Item | readonly Item[];

/**
 * Each call gives a new builder.
 *
 * @example
 * role('author').inherits('viewer').grant('update', 'post', (when) => when.isOwner()).build();
 */
export class RoleBuilder<C extends Catalog = Catalog> {
  constructor(private readonly role: Role) {}

  name(name: string): RoleBuilder<C> {
    return this.#with({ name });
  }

  desc(description: string): RoleBuilder<C> {
    return this.#with({ description });
  }

  meta(metadata: Attributes): RoleBuilder<C> {
    return this.#with({ metadata });
  }

  /** The role is held only in this scope. */
  scope(scope: string): RoleBuilder<C> {
    return this.#with({ scope });
  }

  inherits(...ids: string[]): RoleBuilder<C> {
    return this.#with({ inherits: [...(this.role.inherits ?? []), ...ids] });
  }

  readonly grant: Permit<C> = (...args) => this.#permit({}, ...args);
  readonly deny: Permit<C> = (...args) => this.#permit({ effect: 'deny' }, ...args);
  readonly grantScoped: Permit<C, [scope: string]> = (scope, ...args) =>
    this.#permit({ scope }, ...args);

  /** Adds bundles of permissions. */
  use(...bundles: (readonly Permission[])[]): RoleBuilder<C> {
    return this.#with({ permissions: [this.role.permissions, ...bundles].flat() });
  }

  build(): Role {
    return this.role;
  }

  #permit<Type>(
    more: { effect?: Effect; scope?: string },
    actions: OneOrMore<string>,
    resource: string,
    details: Details<C, Type> = {},
  ): RoleBuilder<C> {
    const { when, holding, ...terms } =
      typeof details === 'function' ? { when: details, holding: undefined } : details;
    const rest = {
      ...more,
      ...(holding && { holding }),
      ...(when && { conditions: When.of(when).buildAll() }),
      ...buildTerms<C, Type>(terms),
    };
    return this.use([actions].flat().map((action) => ({ action, resource, ...rest })));
  }

  #with(changes: Partial<Role>): RoleBuilder<C> {
    return new RoleBuilder({ ...this.role, ...changes });
  }
}
