import { UNKNOWN } from '../conditions/facts';
import { toPredicate } from '../conditions/predicate';
import { follow, nameOf } from '../conditions/records';
import { beyond, type Place } from '../decision/derived';
import { inheritancePath, type Lineage } from '../roles';
import type { DerivedRole, Resource } from '../types';
import type { Case } from './conditions';
import type { RoleTrace } from './types';

/** The derived roles that the subject is sure to hold on the record. */
export function derivedRoles({ ruling, facts, record }: Case): string[] {
  const { place, derivations } = ruling;
  return (place.on?.roles ?? []).filter((role) =>
    toPredicate(derivations.holds(true, role, place))(facts, record),
  );
}

export function traceRoles(at: Case): RoleTrace[] {
  const { held, located } = at.ruling.standing;
  const pathsIn = (lineage: Lineage): Omit<RoleTrace, 'source'>[] =>
    [...lineage.keys()].map((role) => ({ role, path: inheritancePath(lineage, role) }));
  const isBase = (role = ''): boolean => at.facts.subject.roles.includes(role);

  return [
    ...pathsIn(held).map(
      (one): RoleTrace => ({ ...one, source: isBase(one.path[0]) ? 'base' : 'scope' }),
    ),
    ...[...located.values()]
      .flatMap(pathsIn)
      .map((one): RoleTrace => ({ ...one, source: 'location' })),
    ...derivedRoles(at).map(
      (role): RoleTrace => ({
        role,
        source: 'derived',
        path: derivationPath(at, role, at.record, at.ruling.place),
      }),
    ),
  ];
}

function derivationPath(at: Case, role: string, record: Resource, place: Place): string[] {
  const { model, derivations } = at.ruling;
  const way = model
    .derivations(place.on, role)
    .find((one) => toPredicate(derivations.gives(true, one, place))(at.facts, record));
  if (!way) return [];

  const gained = `${role} on ${nameOf(record)}`;
  const [hop, { fromRole }] = [place.schema.hop(place.on, way.relation), way];
  if (!hop || fromRole === undefined) return [describe(way, record), gained];

  const next = beyond(hop, place);
  const holds = toPredicate(derivations.holds(true, fromRole, next));
  const giver = follow(at.facts, record, hop)
    .filter((related) => related !== UNKNOWN)
    .find((related) => holds(at.facts, related));
  return [...(giver ? derivationPath(at, fromRole, giver, next) : []), gained];
}

function describe(
  { description, relation, subjectType, conditions }: DerivedRole,
  record: Resource,
): string {
  if (description) return description;
  if (relation) return `${relation} of ${nameOf(record)}`;
  return `${subjectType ? `any ${subjectType}` : 'anyone'}${conditions ? ' who meets the condition' : ''}`;
}
