import {
  type Condition,
  comparisonsIn,
  coversAction,
  coversResource,
  type LocationSources,
  type Permission,
  type Plan,
  withInherited,
} from '@/gatehouse/authz';
import { inWords } from '@/gatehouse/react';
import { type Actor, catalog, definitionOf, engine, isAssignable } from '@/gatehouse/server';

type Described = {
  action: string;
  /** Where a role that is held at locations must be held. Empty if none can grant it. */
  location: string;
  /** What its rules read, in words and without their values. */
  conditions: string[];
  roles: string[];
  extent: Plan['kind'];
};

/** Read from the catalog and the rules in force, so it cannot fall behind them. */
export async function describePermissions(
  actor: Actor,
): Promise<{ type: string; permissions: Described[] }[]> {
  actor.requireSome('read', 'car');
  const scope = actor.tenant.slug;
  const { roles, policies } = await engine.admin.viewDefinitions({ scope });
  const byId = new Map(roles.map((role) => [role.id, role]));
  const rules = policies.flatMap((policy) => policy.rules);

  function describe(type: string, action: string): Described {
    const isAbout = (one: Pick<Permission, 'action' | 'resource'>): boolean =>
      coversAction(one.action, action) && coversResource(one.resource, type);
    const granting = new Set(
      roles
        .filter(({ permissions }) =>
          permissions.some((one) => isAbout(one) && one.effect !== 'deny'),
        )
        .map(({ id }) => id),
    );
    const relevant = [
      ...roles.flatMap(({ permissions }) => permissions.filter(isAbout)),
      ...rules.filter(({ actions, resources }) =>
        actions.some((one) => resources.some((resource) => isAbout({ action: one, resource }))),
      ),
    ];
    const sources = definitionOf(type).locations?.[action];
    return {
      action,
      location: sources === undefined ? '' : describeSources(sources, type),
      conditions: [
        ...new Set(
          relevant.flatMap(({ conditions, holding = [] }) => [
            ...fieldsIn(conditions),
            ...holding.map((role) => `being a ${role}`),
          ]),
        ),
      ],
      roles: roles
        .filter(
          ({ id }) =>
            isAssignable(id) &&
            [...withInherited(byId, [id], scope).keys()].some((held) => granting.has(held)),
        )
        .map(({ id, name = id }) => name),
      extent: actor.access.plan(action, type).kind,
    };
  }

  const types = Object.entries(catalog).map(([type, { actions }]) => ({
    type,
    permissions: actions.map((action) => describe(type, action)),
  }));
  const isLocated = ({ type }: { type: string }): number =>
    Number(Boolean(definitionOf(type).locations));
  return types.sort((one, other) => isLocated(other) - isLocated(one));
}

function describeSources(sources: LocationSources, type: string): string {
  if (sources === 'none') return 'any';
  if (typeof sources === 'string') return `the ${inWords(sources.split('.').at(-2) ?? type)}’s`;
  const [word, parts] = 'or' in sources ? [' or ', sources.or] : [' and ', sources.and];
  return parts
    .map((part) =>
      typeof part === 'string' ? describeSources(part, type) : `(${describeSources(part, type)})`,
    )
    .join(word);
}

function fieldsIn(condition: Condition | undefined): string[] {
  return comparisonsIn(condition).map(({ field }) => {
    const [root, ...path] = field.split('.').filter((step) => step !== 'attributes');
    const words = inWords((path.length > 0 ? path : [root]).join(' ').replace(/Id$/, ''));
    return root === 'subject' ? `your ${words}` : words;
  });
}
