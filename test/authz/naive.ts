// The meaning of a decision, stated as plainly and slowly as possible. It shares no code with
// lib/authz, which the property tests hold to it. Unknown is `undefined`.

const NOT_LOADED = Symbol('not loaded');

const not = (truth) => (truth === undefined ? undefined : !truth);
const or = (truths) =>
  truths.includes(true) ? true : truths.includes(undefined) ? undefined : false;
const and = (truths) => not(or(truths.map(not)));

const isMissing = (value) => value === null || value === undefined;
const isText = (value) => typeof value === 'string';
const kindOf = (value) =>
  Array.isArray(value) ? 'list' : value instanceof Date ? 'date' : typeof value;
const same = (a, b) => !isMissing(a) && kindOf(a) === kindOf(b) && a.valueOf() === b.valueOf();
const has = (list, item) => list.some((one) => same(one, item));

function compare(operator, a, b) {
  if (a === NOT_LOADED || b === NOT_LOADED) return undefined;
  if (operator === 'exists') return !isMissing(a);
  if (operator === 'not_exists') return isMissing(a);
  if (isMissing(a) || isMissing(b)) {
    return ['neq', 'nin', 'not_contains', 'gt', 'gte', 'lt', 'lte'].includes(operator)
      ? undefined
      : false;
  }
  const opposite = { neq: 'eq', nin: 'in', not_contains: 'contains' }[operator];
  if (opposite) return not(compare(opposite, a, b));

  const [listA, listB] = [Array.isArray(a), Array.isArray(b)];
  if (operator === 'eq') return listA || listB ? undefined : same(a, b);
  if (operator === 'in') return listB ? [a].flat().some((one) => has(b, one)) : undefined;
  if (operator === 'contains' && listA) return listB ? undefined : has(a, b);
  if (operator === 'subset_of') return listA && listB ? a.every((one) => has(b, one)) : undefined;
  if (operator === 'superset_of') return compare('subset_of', b, a);
  if (['gt', 'gte', 'lt', 'lte'].includes(operator)) {
    if (kindOf(a) !== kindOf(b) || !['number', 'date'].includes(kindOf(a))) return undefined;
    return { gt: a > b, gte: a >= b, lt: a < b, lte: a <= b }[operator];
  }
  if (!isText(a) || !isText(b)) return undefined;
  if (operator === 'matches') return new RegExp(b).test(a);
  return { contains: a.includes(b), starts_with: a.startsWith(b), ends_with: a.endsWith(b) }[
    operator
  ];
}

function matches(pattern, name, withDescendants) {
  const parts = pattern.split(/[.:]/);
  const last = parts.at(-1).startsWith('*') || withDescendants ? '([.:].+)?' : '';
  const body = parts.map((part) => (part.startsWith('*') ? '[^.:]+' : part)).join('[.:]');
  return new RegExp(`^${body}${last}$`).test(name);
}

export function naive(definitions, request, evaluators = {}) {
  const {
    roles = [],
    policies = [],
    derivedRoles = [],
    resources = {},
    maxRoleDepth = 5,
  } = definitions;
  const { subject, action, resource, scope, environment } = request;

  const isHere = (thing) => [undefined, '*', scope].includes(thing.scope);
  const isAbout = ({ actions = ['*'], resources: types = ['*'] }) =>
    actions.some((one) => matches(one, action, false)) &&
    types.some((one) => matches(one, resource.type, true));

  function reached(ids, seen = []) {
    for (const id of ids) {
      const role = roles.find((one) => one.id === id) ?? {};
      if (seen.includes(id) || !isHere(role)) continue;
      seen.push(id);
      reached(role.inherits ?? [], seen);
    }
    return seen;
  }
  const idsOf = (assignments = []) => assignments.filter(isHere).map(({ role }) => role);
  const held = reached([...subject.roles, ...idsOf(subject.scopedRoles)]);
  const perhapsHeld = reached([...held, ...idsOf(subject.locatedRoles)]);

  function attribute(record, name) {
    const { attributes = {}, relations = {} } = resources[record.type] ?? {};
    const value = record.attributes[name];
    return value === undefined && (name in attributes || name in relations) ? NOT_LOADED : value;
  }

  function related(record, name) {
    const value = attribute(record, name);
    if (value === NOT_LOADED) return [NOT_LOADED];
    const { resource: type } = resources[record.type].relations[name];
    return [value ?? []].flat().map((row) => ({ type, id: row.id, attributes: row }));
  }

  function valuesOn(record, [name, ...rest], isRelated) {
    if (record === NOT_LOADED) return [NOT_LOADED];
    const relation = resources[record.type]?.relations?.[name];
    if (!relation) return [isRelated && name === 'id' ? record.id : attribute(record, name)];
    const records = related(record, name);
    if (rest.length === 0) {
      const ids = records.map(({ id }) => id);
      return [
        records.includes(NOT_LOADED) ? NOT_LOADED : relation.cardinality === 'one' ? ids[0] : ids,
      ];
    }
    if (records.length === 0 && relation.cardinality === 'one') return [null];
    return records.flatMap((one) => valuesOn(one, rest, true));
  }

  function valuesOf(field, record, roleIds) {
    const path = field.split('.');
    if (field.startsWith('resource.attributes.')) return valuesOn(record, path.slice(2));
    const roots = {
      subject: { ...subject, roles: roleIds },
      resource: record,
      environment,
      action,
      scope,
    };
    return [path.reduce((holder, key) => holder?.[key], roots)];
  }

  function truth(condition, record) {
    if (!condition) return true;
    const each = (parts) => parts.map((part) => truth(part, record));
    if (condition.all) return and(each(condition.all));
    if (condition.any) return or(each(condition.any));
    if (condition.none) return not(or(each(condition.none)));
    if (condition.custom) {
      try {
        return evaluators[condition.custom]({ ...request, resource: record });
      } catch {
        return undefined;
      }
    }
    const { field, operator, value } = condition;
    const [without, withLocated] = [held, perhapsHeld].map((roleIds) => {
      const rights =
        isText(value) && value.startsWith('$')
          ? valuesOf(value.slice(1), record, roleIds)
          : [value];
      return or(
        valuesOf(field, record, roleIds).flatMap((a) => rights.map((b) => compare(operator, a, b))),
      );
    });
    return without === withLocated ? without : undefined;
  }

  const isA = (type) => (type === undefined ? true : subject.type && subject.type === type);

  function holds(role, record, depth) {
    const through = ({ relation, fromRole }) => {
      if (!relation) return true;
      const { resource: type } = resources[record.type].relations[relation];
      const ask = (question) =>
        or(
          related(record, relation).map((one) => (one === NOT_LOADED ? undefined : question(one))),
        );
      if (!fromRole) return and([isA(type), ask(({ id }) => id === subject.id)]);
      return ask((one) => (depth < maxRoleDepth ? holds(fromRole, one, depth + 1) : undefined));
    };
    const ways = derivedRoles.filter((way) => way.resource === record.type && way.role === role);
    return or(
      ways.map((way) => and([isA(way.subjectType), truth(way.conditions, record), through(way)])),
    );
  }

  const applies = ({ effect, conditions, holding }, ...also) => {
    const holdsOne = holding ? or(holding.map((role) => holds(role, resource, 0))) : true;
    const result = and([truth(conditions, resource), holdsOne, ...also]);
    return effect === 'deny' ? result !== false : result === true;
  };

  const permissionsOf = (ids) =>
    roles
      .filter((role) => ids.includes(role.id))
      .flatMap((role) => role.permissions)
      .filter(
        (one) => isHere(one) && isAbout({ actions: [one.action], resources: [one.resource] }),
      );
  const isDeny = ({ effect }) => effect === 'deny';

  const located = (subject.locatedRoles ?? [])
    .filter(isHere)
    .flatMap(({ role, location }) =>
      permissionsOf(reached([role])).map((one) => ({ ...one, location })),
    );
  const sources = resources[resource.type]?.locations?.[action];
  const isAt = (path, { location }) =>
    path === 'none' ||
    truth({ field: `resource.attributes.${path}`, operator: 'in', value: [location] }, resource);
  const paths = (given) => (isText(given) ? [given] : (given.or ?? given.and).flatMap(paths));
  const grantedAt = (given, grants) => {
    if (given.or) return given.or.some((part) => grantedAt(part, grants));
    if (given.and) return given.and.every((part) => grantedAt(part, grants));
    return grants.some((one) => applies(one, isAt(given, one)));
  };
  // Grants at different places add up only where they agree on these keys.
  const locatedGrants = (...keys) => {
    const keyOf = (one) => JSON.stringify(keys.map((key) => one[key]));
    const grants = located.filter((one) => !isDeny(one));
    return grants.filter(
      (one) =>
        sources !== undefined &&
        grantedAt(
          sources,
          grants.filter((other) => keyOf(other) === keyOf(one)),
        ),
    );
  };
  const deniedAt = (one) =>
    applies(one, or(paths(sources ?? 'none').map((path) => isAt(path, one))));

  function resultOf({ algorithm, rules, otherwise = 'abstain' }) {
    const matching = rules.filter((rule) => isAbout(rule) && applies(rule));
    if (matching.length === 0) return otherwise;
    if (algorithm === 'deny-overrides') return matching.some(isDeny) ? 'deny' : 'allow';
    if (algorithm === 'allow-overrides') return matching.every(isDeny) ? 'deny' : 'allow';
    if (algorithm === 'first-match') return matching[0].effect;
    const highest = Math.max(...matching.map((rule) => rule.priority));
    return matching.find((rule) => rule.priority === highest).effect;
  }
  const targeting = (ids) =>
    policies.filter(
      ({ targets = {}, ...policy }) =>
        isHere(policy) &&
        isAbout(targets) &&
        (!targets.roles || targets.roles.some((id) => ids.includes(id))),
    );

  const matching = permissionsOf(held).filter((one) => applies(one));
  const isGranted =
    matching.some((one) => !isDeny(one)) ||
    locatedGrants('holding').length > 0 ||
    targeting(held).some((policy) => policy.grants && resultOf(policy) === 'allow');
  const isDenied =
    matching.some(isDeny) ||
    located.filter(isDeny).some(deniedAt) ||
    targeting(perhapsHeld).some((policy) => resultOf(policy) === 'deny');

  function grantingRules({ algorithm, rules }) {
    const mine = rules.filter(isAbout);
    if (algorithm.endsWith('overrides'))
      return mine.filter((rule) => !isDeny(rule) && applies(rule));
    if (algorithm === 'highest-priority') mine.sort((a, b) => b.priority - a.priority);
    // An earlier allow that is unknown might have been the one to decide.
    const possible = mine.filter((rule) => applies({ ...rule, effect: 'deny' }));
    const end = possible.findIndex(
      (rule) => isDeny(rule) || JSON.stringify(rule.fields) !== JSON.stringify(possible[0].fields),
    );
    return possible.slice(0, end < 0 ? undefined : end).filter((rule) => applies(rule));
  }
  const grants = () => [
    ...matching.filter((one) => !isDeny(one)),
    ...locatedGrants('holding', 'fields'),
    ...targeting(held)
      .filter((policy) => policy.grants)
      .flatMap(grantingRules),
  ];
  const opens = ({ fields: { include = ['*'], exclude = [] } = {} }, name) =>
    !exclude.includes(name) &&
    (include.includes(name) ||
      (include.includes('*') && !resources[resource.type].restricted?.includes(name)));

  return {
    allowed: isGranted && !isDenied,
    shows: (name) => isGranted && !isDenied && grants().some((one) => opens(one, name)),
    results: Object.fromEntries(
      targeting(perhapsHeld).map((policy) => [policy.id, resultOf(policy)]),
    ),
    derived: (resources[resource.type]?.roles ?? []).filter((role) => holds(role, resource, 0)),
  };
}
