import { expect, it } from 'vitest';
import { createEngine, defineCatalog, memoryStore } from '..';

const { catalog, role, policy, compile } = defineCatalog({
  resources: {
    car: { attributes: { locationId: 'string' }, locations: { view: 'locationId', list: 'none' } },
    part: {
      attributes: { locationId: 'string' },
      relations: { car: { resource: 'car', cardinality: 'one' } },
      locations: {
        view: { or: ['locationId', 'car.locationId'] },
        fit: { and: ['locationId', 'car.locationId'] },
      },
    },
  },
});
const roles = [
  role('driver').grant('*', 'car'),
  role('mechanic').inherits('driver').grant('*', 'part'),
  role('fitter').grant('fit', 'part'),
  role('barred').deny('*', '*'),
].map((one) => one.build());

function holder(assignments, policies = []) {
  const [everywhere, located] = [false, true].map((isLocated) =>
    assignments.filter((one) => one.includes('@') === isLocated),
  );
  const locatedRoles = located
    .map((one) => one.split('@'))
    .map(([id, location]) => ({ role: id, location }));
  return compile({ roles, policies }).for({ id: 'u', roles: everywhere, locatedRoles });
}
const car = (locationId) => ({ type: 'car', attributes: { locationId } });
const part = (locationId, carAt) => ({
  type: 'part',
  attributes: { locationId, car: carAt && { id: 'c', locationId: carAt } },
});

it.each([
  ['one source', ['driver@A', 'mechanic@B'], 'view', car('A'), true],
  ['through inheritance', ['driver@A', 'mechanic@B'], 'view', car('B'), true],
  ['elsewhere', ['driver@A', 'mechanic@B'], 'view', car('C'), false],
  ['nowhere', ['driver@A'], 'view', car(null), false],
  ['`or`, at the part', ['driver@A', 'mechanic@B'], 'view', part('B', 'A'), true],
  ['`or`, at the car', ['driver@A', 'mechanic@B'], 'view', part('A', 'B'), true],
  ['`or`, at neither', ['driver@A', 'mechanic@B'], 'view', part('A', 'A'), false],
  ['`and`, at one', ['mechanic@A'], 'fit', part('A', 'B'), false],
  ['`and`, at both through two roles', ['mechanic@A', 'fitter@B'], 'fit', part('A', 'B'), true],
  ['`and`, without the car', ['mechanic@A'], 'fit', part('A', undefined), false],
  ['`none`, held anywhere', ['driver@A'], 'list', car('C'), true],
  ['`none`, not held', ['fitter@A'], 'list', car('A'), false],
  ['an action that names no location', ['driver@A'], 'sell', car('A'), false],
  ['a role without a location', ['mechanic'], 'fit', part('A', 'B'), true],
  ['a deny at either place', ['mechanic', 'barred@B'], 'fit', part('A', 'B'), false],
  ['a deny elsewhere', ['mechanic', 'barred@C'], 'fit', part('A', 'B'), true],
  ['a deny, without the car', ['mechanic', 'barred@C'], 'view', part('A', undefined), false],
  ['a deny of an action that names no location', ['driver', 'barred@C'], 'sell', car('A'), false],
])('%s', (_name, assignments, action, resource, expected) => {
  expect(holder(assignments).can(action, resource)).toBe(expected);
});

it('lets a policy deny by a located role, and never grant by one', () => {
  const forFitters = policy('p').target({ roles: ['fitter'] });
  const granting = [
    forFitters.grants().rule('r', (r) => r.allow()),
    policy('p')
      .grants()
      .rule('r', (r) => r.when((w) => w.role('fitter'))),
  ];
  const denying = [
    forFitters.rule('r', (r) => r.deny()),
    policy('p').rule('r', (r) => r.deny().when((w) => w.role('fitter'))),
  ];
  for (const one of granting)
    expect(holder(['fitter@A'], [one.build()]).can('view', car('B'))).toBe(false);
  for (const one of denying)
    expect(holder(['driver', 'fitter@A'], [one.build()]).can('view', car('A'))).toBe(false);
});

it('plans a filter on the location', () => {
  expect(holder(['driver@A', 'driver@B']).plan('view', 'car')).toEqual({
    kind: 'conditional',
    resource: 'car',
    condition: { attribute: 'locationId', type: 'string', operator: 'at', roles: ['driver'] },
    locations: { driver: ['A', 'B'] },
  });
});

it('holds a stored assignment at its location and in its scope', async () => {
  const resolvers = {
    part: ([id]) => [{ id, locationId: 'B', car: 'c' }],
    car: ([id]) => [{ id, locationId: 'A' }],
  };
  const engine = createEngine({ ...catalog, roles, resolvers, store: memoryStore() });
  await engine.admin.assignRole('u', 'mechanic', { scope: 'acme', location: 'A' });
  const can = (action, scope) => engine.can('u', action, { type: 'part', id: 'p' }, { scope });
  expect([
    await can('view', 'acme'),
    await can('fit', 'acme'),
    await can('view', 'globex'),
  ]).toEqual([true, false, false]);
});
