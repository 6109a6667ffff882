import fc from 'fast-check';

// Few names and values, so that rules meet each other and the request often.

export const pick = fc.constantFrom;
export const maybe = (arbitrary, freq = 2) => fc.option(arbitrary, { nil: undefined, freq });
export const rarely = (arbitrary) =>
  fc.oneof({ weight: 4, arbitrary: fc.constant(undefined) }, arbitrary);
export const list = (arbitrary, maxLength, minLength = 0) =>
  fc.array(arbitrary, { minLength, maxLength });
export const record = (model) => fc.record(model, { noNullPrototype: true });

const ROLES = ['a', 'b', 'c'];
const OPERATORS = `eq eq neq gt gte lt lte in in nin contains not_contains starts_with ends_with
  subset_of superset_of`.split(/\s+/);

const scalar = pick('a', 'a', 'b', 'ab', '', '1', 0, 1, true, new Date(0), new Date(1));
const value = fc.oneof({ weight: 3, arbitrary: scalar }, list(scalar, 2), pick(null));
const scope = pick('s', 't', '*');
const effect = pick('allow', 'allow', 'deny');

const COMMON_FIELDS = `subject.id subject.roles subject.attributes.x environment.x action scope
  resource.id resource.type resource.attributes.x resource.attributes.y`.split(/\s+/);

export const evaluators = {
  isFirst: ({ resource }) => resource.id === 'a',
  isBroken: () => {
    throw new Error('broken');
  },
};

function conditionOn(fields) {
  const field = pick(...fields);
  const leaf = fc.oneof(
    {
      weight: 12,
      arbitrary: record({
        field,
        operator: pick(...OPERATORS),
        value: fc.oneof(
          value,
          field.map((path) => `$${path}`),
        ),
      }),
    },
    { weight: 3, arbitrary: record({ field, operator: pick('exists', 'not_exists') }) },
    record({ field, operator: pick('matches'), value: pick('^a', 'b$', '^$', 'a|1') }),
    record({ custom: pick(...Object.keys(evaluators)) }),
  );
  return fc.letrec((tie) => ({
    condition: fc.oneof(
      { maxDepth: 2 },
      leaf,
      fc
        .tuple(pick('all', 'any', 'none'), list(tie('condition'), 3))
        .map(([kind, parts]) => ({ [kind]: parts })),
    ),
  })).condition;
}

/** Only grants take terms. */
const withTerms = ({ terms, ...rule }, grants = true) =>
  grants && rule.effect !== 'deny' ? { ...rule, ...terms } : rule;

export function definitionsOver({ action, resource, condition, ...more }) {
  const { holding = fc.constant(undefined), terms = fc.constant({}) } = more;
  const permission = record({
    action,
    resource,
    effect: maybe(effect),
    scope: rarely(scope),
    holding: rarely(holding),
    conditions: maybe(condition, more.conditional ?? 2),
    terms,
  }).map((made) => withTerms(made));
  const role = (id) =>
    record({
      id: pick(id),
      inherits: list(pick(...ROLES), 1),
      scope: rarely(scope),
      permissions: list(permission, 3),
    });
  const rule = (given) =>
    record({
      id: pick('r'),
      effect: given,
      priority: fc.integer({ min: 0, max: 2 }),
      actions: list(action, 2, 1),
      resources: list(resource, 2, 1),
      holding,
      conditions: maybe(condition, more.conditional ?? 5),
      terms,
    });
  const policy = (id, given = effect) =>
    record({
      id: pick(id),
      name: pick(id),
      algorithm: pick('deny-overrides', 'allow-overrides', 'first-match', 'highest-priority'),
      scope: rarely(scope),
      grants: fc.boolean(),
      otherwise: rarely(pick('deny', 'abstain')),
      targets: rarely(
        record({
          actions: maybe(list(action, 2, 1)),
          resources: maybe(list(resource, 2, 1)),
          roles: maybe(list(pick(...ROLES), 2, 1)),
        }),
      ),
      rules: list(rule(given), 6),
    }).map((made) => ({
      ...made,
      // Else it would be refused as having no effect.
      grants:
        made.grants ||
        (made.otherwise !== 'deny' && made.rules.every((one) => one.effect === 'allow')),
      rules: made.rules.map((one, index) => ({ ...withTerms(one, made.grants), id: `r${index}` })),
    }));

  return {
    roles: fc.tuple(...ROLES.map(role)),
    policies: fc.tuple(policy('p'), policy('q')).chain((both) => fc.subarray(both)),
    denyOnly: policy('more', pick('deny')),
  };
}

export function requestOver({ action, resource, locatedRoles = fc.constant(undefined) }) {
  const role = pick(...ROLES, 'undefined-role');
  return record({
    subject: record({
      id: pick('a', 'b'),
      type: pick('user', 'user', 'robot', undefined),
      roles: list(role, 2),
      scopedRoles: list(record({ role, scope }), 2),
      locatedRoles,
      attributes: record({ x: maybe(value, 5) }),
    }),
    action,
    resource,
    scope: pick('s', 's', 't', 'unnamed', undefined),
    environment: maybe(record({ x: value }), 5),
  });
}

/** Roles and policies with patterns and scopes, and no catalog. */
export function flatWorld() {
  const { denyOnly, ...definitions } = definitionsOver({
    action: pick('read', 'read', '*', '**', 'db.*', 'db:read', 'write'),
    resource: pick('doc', 'doc', '*', 'doc.*', 'doc.page', '*.page', 'doc.**', 'other'),
    condition: conditionOn(COMMON_FIELDS),
  });
  const request = requestOver({
    action: pick('read', 'read', 'db.read', 'write'),
    resource: record({
      type: pick('doc', 'doc', 'doc.page', 'doc:page:line', 'docs'),
      id: pick('a', 'b'),
      attributes: record({ x: maybe(value, 5), y: maybe(value, 5) }),
    }),
  });
  return record({ definitions: record(definitions), requests: list(request, 8, 8), denyOnly });
}

/** Folders in folders, with derived roles, relation paths and locations. */
export function relatedWorld() {
  const derived = pick('owner', 'guest');
  const condition = conditionOn([
    ...COMMON_FIELDS,
    ...['parent.x', 'parent.id', 'links.y', 'links.parent.x', 'users.x'].map(
      (path) => `resource.attributes.${path}`,
    ),
  ]);
  const resources = pick(
    'none',
    'x',
    { or: ['x', 'parent.x'] },
    { and: ['x', { or: ['parent.x', 'links.x'] }] },
  ).map((read) => ({
    user: { attributes: { x: 'string' }, actions: [] },
    folder: {
      attributes: { x: 'string', y: 'number' },
      roles: ['owner', 'guest'],
      locations: { read },
      relations: {
        parent: { resource: 'folder', cardinality: 'one' },
        links: { resource: 'folder', cardinality: 'many' },
        users: { resource: 'user', cardinality: 'many' },
      },
    },
  }));
  const way = fc
    .tuple(
      record({
        resource: pick('folder'),
        role: derived,
        subjectType: rarely(pick('user')),
        conditions: rarely(condition),
      }),
      fc.oneof(
        record({ relation: pick('parent', 'links'), fromRole: derived }),
        pick({ relation: 'users' }),
      ),
    )
    .map((parts) => Object.assign(...parts));
  // So that each role can be held somewhere. The engine knows that one that cannot is never held.
  const grounds = ['owner', 'guest'].map((role) => ({
    resource: 'folder',
    role,
    conditions: { field: 'resource.attributes.y', operator: 'eq', value: role === 'owner' ? 1 : 2 },
  }));

  const place = maybe(pick('a', 'b', null), 8);
  const folder = (depth) =>
    record({
      x: place,
      y: maybe(pick(0, 0, 0, 1, 2, null), 8),
      users: maybe(list(pick({ id: 'a', x: 'a' }, { id: 'b', x: null }), 1), 8),
      parent: maybe(depth > 0 ? fc.oneof(pick(null), folder(depth - 1)) : pick(null), 8),
      links: maybe(depth > 0 ? list(folder(depth - 1), 2) : pick([]), 8),
    });
  const numbered = (row, id) =>
    row && {
      ...row,
      id,
      parent: numbered(row.parent, `${id}p`),
      links: row.links?.map((link, index) => numbered(link, `${id}${index}`)),
    };

  const { denyOnly, ...definitions } = definitionsOver({
    action: pick('read', '*', 'write'),
    resource: pick('folder'),
    condition,
    holding: maybe(list(derived, 2, 1)),
  });
  const request = requestOver({
    action: pick('read', 'read', 'write'),
    resource: folder(2).map((row) => ({ type: 'folder', id: 'a', attributes: numbered(row, 'a') })),
    locatedRoles: list(
      record({ role: pick(...ROLES), location: pick('a', 'b'), scope: rarely(scope) }),
      3,
    ),
  });
  return record({
    definitions: record({
      ...definitions,
      resources,
      derivedRoles: list(way, 4).map((ways) => [...ways, ...grounds]),
      maxRoleDepth: pick(0, 1, 5),
    }),
    requests: list(request, 8, 8),
    denyOnly,
  });
}
