import { type Authz, type CompileOptions, compile } from '../compile';
import { createEngine, type Engine, type EngineOptions } from '../engine/engine';
import type { Catalog, Definitions, DerivedRole, Permission } from '../types';
import type { DerivedRoleOn, RelationsOf, TargetOf, TypeIn } from './names';
import { PolicyBuilder, RuleBuilder } from './policy';
import { RoleBuilder } from './role';
import { type Conditions, When } from './when';

type Way<C extends Catalog, Type> = Pick<DerivedRole, 'description' | 'subjectType'> & {
  when?: Conditions<C, Type>;
} & (
    | { relation?: never; fromRole?: never }
    | {
        [Name in keyof RelationsOf<C, Type> & string]: {
          relation: Name;
          fromRole?: DerivedRoleOn<C, TargetOf<C, Type, Name>>;
        };
      }[keyof RelationsOf<C, Type> & string]
  );

export type Builders<C extends Catalog> = {
  readonly catalog: C;
  role(id: string): RoleBuilder<C>;
  /** Permissions for several roles to `use`. */
  bundle(write: (role: RoleBuilder<C>) => RoleBuilder<C>): readonly Permission[];
  policy(id: string): PolicyBuilder<C>;
  rule(id: string): RuleBuilder<C>;
  /** Conditions on their own. Name the type to read its attributes. */
  when<Type extends TypeIn<C> = TypeIn<C>>(type?: Type): When<C, Type>;
  derive<Type extends TypeIn<C>>(
    type: Type,
    role: DerivedRoleOn<C, Type>,
    way: NoInfer<Way<C, Type>>,
  ): DerivedRole;
  compile(definitions: Omit<Definitions, keyof Catalog>, options?: CompileOptions): Authz<C>;
  createEngine(options: Omit<EngineOptions, keyof Catalog>): Engine<C>;
};

/**
 * The builders for a catalog. With them, a wrong action, attribute, value or record does not compile.
 *
 * @example
 * const { role, compile } = defineCatalog({
 *   resources: { post: { attributes: { ownerId: 'string' }, actions: ['read', 'update'] } },
 * });
 * const authz = compile({ roles: [role('author').grant('update', 'post', (when) => when.isOwner()).build()] });
 */
export function defineCatalog<const C extends Catalog>(catalog: C): Builders<C> {
  const role = (id: string): RoleBuilder<C> => new RoleBuilder({ id, permissions: [] });
  return {
    catalog,
    role,
    bundle: (write) => write(role('')).build().permissions,
    policy: (id) => new PolicyBuilder({ id, name: id, algorithm: 'deny-overrides', rules: [] }),
    rule: (id) => new RuleBuilder({ id }),
    when: () => new When(),
    derive: (resource, name, { when, ...way }) => ({
      ...way,
      resource,
      role: name,
      ...(when && { conditions: When.of(when).buildAll() }),
    }),
    // The same objects, seen through narrower types.
    compile: (definitions, options) =>
      compile({ ...definitions, ...catalog }, options) as unknown as Authz<C>,
    createEngine: (options) => createEngine({ ...options, ...catalog }) as unknown as Engine<C>,
  };
}
