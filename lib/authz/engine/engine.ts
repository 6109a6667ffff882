import type { Access } from '../access';
import type {
  ActionOn,
  CheckIn,
  ContextIn,
  ReferenceTo,
  SubjectIn,
  TypeIn,
} from '../builders/names';
import { Schema } from '../catalog';
import { type Authz, Compiled, sourceOf } from '../compile';
import { type Source, UNKNOWN } from '../conditions/facts';
import { type Issue, ValidationError } from '../errors';
import type { Explanation } from '../explain/types';
import { type PermissionMap, toPermissionMap } from '../permission-map';
import type {
  Catalog,
  Context,
  Decision,
  Definitions,
  Policy,
  Resource,
  Role,
  Subject,
} from '../types';
import { resourceExists } from '../validation/catalog-meaning';
import { toIssue } from '../validation/findings';
import { Admin } from './admin';
import { DefinitionCache, withOwnCatalog } from './cache';
import { withDates } from './input';
import { type Hooks, Inspection, type Parts, type Question } from './inspection';
import { hasResolver, type Loaders } from './loading';
import { type OwnCatalog, ownScope, type Store } from './store';

/** The definitions given here are built in: they apply beside the stored ones and cannot be changed. */
export type EngineOptions = Definitions &
  Loaders & {
    store: Store;
    hooks?: Hooks;
    /** Awaited between the steps of long work, such as validating many definitions. */
    giveWay?: () => Promise<void>;
  };

type Ask<C extends Catalog, Answer> = <Type extends TypeIn<C>>(
  subject: SubjectIn<C> | string,
  action: ActionOn<C, Type>,
  resource: Type | ReferenceTo<C, Type>,
  context?: ContextIn<C>,
) => Promise<Answer>;

/** Each `subject` is an id for the store to load, or a whole subject. */
export type Engine<C extends Catalog = Catalog> = {
  /** Never rejects, and nor do `check`, `authorize` and `permissions`: a failure denies. */
  can: Ask<C, boolean>;
  check: Ask<C, Decision>;
  authorize<Type extends TypeIn<C>>(
    request: ContextIn<C> & {
      subject: SubjectIn<C>;
      action: ActionOn<C, Type>;
      resource: ReferenceTo<C, Type>;
    },
  ): Promise<Decision>;
  /** Runs the hooks for each check, and loads what they need together. */
  permissions(
    subject: SubjectIn<C> | string,
    checks: readonly CheckIn<C>[],
    context?: ContextIn<C>,
  ): Promise<PermissionMap>;

  /** Runs `beforeEvaluate` and no other hook. It rejects when that or the store fails. */
  explain: Ask<C, Explanation>;
  resolvedRoles<Type extends TypeIn<C>>(
    subject: SubjectIn<C> | string,
    resource: ReferenceTo<C, Type>,
    context?: ContextIn<C>,
  ): Promise<string[]>;

  /**
   * The subject and their synchronous `Access` under today's definitions, or null if the store does
   * not know them. It runs no hook and no resolver.
   */
  for(
    subject: SubjectIn<C> | string,
    context?: ContextIn<C>,
  ): Promise<{ subject: Subject; access: Access<C> } | null>;

  /**
   * Today's definitions of a scope, for many checks on subjects that the caller has loaded. Like
   * `for`, it runs no hook and no resolver, and decides in that scope alone.
   */
  current(scope?: string): Promise<Authz<C> & { catalog: Catalog }>;

  /**
   * What would be decided if these were all the roles and policies, built-in ones included. It
   * stores nothing, runs no hook and no resolver, and knows the time only if the context gives it.
   *
   * @throws {ValidationError}
   */
  assuming(definitions: {
    roles: readonly Role[];
    policies: readonly Policy[];
    catalog?: OwnCatalog;
  }): Authz<C>;

  readonly admin: Admin;
  /** Call after writing a scope's definitions, or the shared ones, past `admin`. All instances follow. */
  invalidate(scope?: string): Promise<void>;
  /** The same engine and cache on another handle to the same data, such as a transaction. */
  using(store: Store): Engine<C>;
  readonly builtIn: Definitions;
  /** About the built-in definitions. */
  readonly warnings: readonly Issue[];
};

/**
 * The engine for subjects, roles and policies that are kept in a store.
 *
 * @example
 * const engine = createEngine({ store: memoryStore(), roles: [viewer] });
 * await engine.admin.assignRole('ada', 'viewer', { scope: 'acme' });
 * await engine.can('ada', 'read', { type: 'post', id: '1' }, { scope: 'acme' }); // true
 *
 * @throws {ValidationError} for a mistake in the built-in definitions.
 */
export function createEngine(options: EngineOptions): Engine {
  const { store, resolvers, evaluators, hooks = {} } = options;
  const cache = new DefinitionCache(options, Object.keys(evaluators ?? {}), options.giveWay);
  const schema = new Schema(options);
  const strays = Object.keys((options.resources && resolvers) ?? {})
    .filter((type) => !schema.find(type))
    .flatMap((type) => [...resourceExists(type, ['resolvers', type], schema)]);
  if (strays.length > 0) throw new ValidationError(strays.map(toIssue));
  return engineOn({ store, cache, resolvers, evaluators, hooks });
}

function engineOn(parts: Parts & { store: Store }): Engine {
  const inspect = (): Inspection => new Inspection(parts);
  // For `for`, which cannot wait: what only a resolver could tell is unknown, and not absent.
  const source: Source = {
    ...sourceOf(parts.evaluators ?? {}),
    load: (record) => (hasResolver(parts, record) ? UNKNOWN : undefined),
  };
  // Another scope has definitions of its own, which are not loaded, so its checks are false.
  const accessIn = (compiled: Compiled, subject: Subject, context: Context): Access =>
    compiled.access(subject, context, source, () => undefined);
  return {
    can: async (...asked) => (await inspect().decide(questionOf(...asked))).allowed,
    check: async (...asked) => inspect().decide(questionOf(...asked)),
    authorize: async (request) => inspect().decide({ ...request, extent: 'record' }),
    explain: async (...asked) => inspect().explain(questionOf(...asked)),
    resolvedRoles: async (subject, resource, context) =>
      inspect().resolvedRoles(questionOf(subject, '', resource, context)),

    async permissions(subject, checks, context = {}) {
      const inspection = inspect();
      const decisions = checks.map(
        ({ action, resource: type, resourceId: id, attributes, scope }) =>
          inspection.decide({
            subject,
            action,
            resource: { type, id, attributes },
            extent: id === undefined ? 'some' : 'record',
            scope: scope ?? context.scope,
            environment: context.environment,
          }),
      );
      return toPermissionMap(
        checks,
        (await Promise.all(decisions)).map(({ allowed }) => allowed),
      );
    },

    async for(given, context = {}) {
      const inspection = inspect();
      const subject = await inspection.subject(given, context.scope);
      if (!subject) return null;
      const compiled = await inspection.compiled(context.scope);
      return { subject, access: accessIn(compiled, subject, inspection.withClock(context)) };
    },

    async current(scope) {
      const compiled = await inspect().compiled(scope);
      const { catalog, warnings } = compiled;
      return {
        catalog,
        warnings,
        for(subject, context = {}) {
          if ((context.scope ?? scope) !== scope)
            throw new TypeError(`These are not the definitions of the scope "${context.scope}".`);
          const timed = inspect().withClock({ ...context, scope });
          return accessIn(compiled, withDates(subject, catalog), timed);
        },
      };
    },

    assuming({ roles, policies, catalog }) {
      const { builtIn, evaluators } = parts.cache;
      const definitions = { ...withOwnCatalog(builtIn, catalog), roles, policies };
      const compiled = new Compiled(definitions, evaluators);
      return {
        for: (subject, context = {}) =>
          compiled.access(withDates(subject, compiled.catalog), context, source),
        warnings: compiled.warnings,
      };
    },

    admin: new Admin(parts.store, parts.cache),
    invalidate: (scope) => parts.store.change(ownScope(scope), (writer) => writer.nextVersion()),
    using: (store) => engineOn({ ...parts, store }),
    builtIn: parts.cache.builtIn,
    warnings: parts.cache.warnings,
  };
}

function questionOf(
  subject: Subject | string,
  action: string,
  resource: Resource | string,
  context?: Context,
): Question {
  const asked = { scope: context?.scope, environment: context?.environment, subject, action };
  return typeof resource === 'string'
    ? { ...asked, resource: { type: resource }, extent: 'every' }
    : { ...asked, resource, extent: 'record' };
}
