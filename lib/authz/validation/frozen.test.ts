import { expect, it } from 'vitest';
import { freeze } from './frozen';
import { validate } from './validate';

const resources = { post: { attributes: { score: 'number' }, actions: ['read'] } };

const reading = (id, conditions) => ({
  id,
  permissions: [{ action: 'read', resource: 'post', conditions }],
});

const scoring = { field: 'resource.attributes.score', operator: 'gt', value: 1 };

const ROLES = [
  reading('plain', scoring),
  reading('custom', { custom: 'isFresh' }),
  reading('by-team', { field: 'subject.attributes.team', operator: 'eq', value: 5 }),
  { ...reading('heir'), inherits: ['plain'] },
];

it('finds in frozen definitions what it finds in plain ones, as all around them changes', () => {
  const frozen = ROLES.map((role) => freeze(structuredClone(role)));
  const settings = [
    [{ resources }, ['isFresh'], (roles) => roles],
    [{ resources }, [], (roles) => roles],
    [{ resources }, [], (roles) => roles.toReversed()],
    [{ resources }, ['isFresh'], (roles) => roles.slice(1)],
    [{ resources, subjectAttributes: { team: 'string' } }, ['isFresh'], (roles) => roles],
    [{ resources: { post: { attributes: {}, actions: ['read'] } } }, ['isFresh'], (roles) => roles],
  ];
  const results = (given) =>
    [...settings, ...settings].map(([catalog, evaluators, pick]) =>
      validate({ ...catalog, roles: pick(given) }, { evaluators }),
    );

  expect(results(frozen)).toEqual(results(ROLES));
  expect(new Set(results(ROLES).map((one) => JSON.stringify(one))).size).toBe(settings.length);
});

it('counts frozen definitions towards the limits of the whole', () => {
  const heavy = (id) => freeze({ id, permissions: [], metadata: { list: Array(700_000).fill(0) } });
  const roles = ['a', 'b', 'c'].map(heavy);
  for (const role of roles) expect(validate({ roles: [role] }).valid).toBe(true);
  expect(validate({ roles }).issues).toMatchObject([{ code: 'TOO_LARGE' }]);
});

it('keeps reporting a frozen definition of the wrong shape, at its place', () => {
  const broken = freeze({ id: 'broken', permissions: [], efect: 'deny' });
  const paths = [[broken], [ROLES[0], broken]].map((roles) => validate({ roles }).issues[0].path);
  expect(paths).toEqual(['roles[0].efect', 'roles[1].efect']);
});
