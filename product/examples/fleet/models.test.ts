import { beforeEach, expect, it } from 'vitest';
import { actorIn, actorWith, addMember, assignAt, outcomes } from '@/gatehouse/testing';
import { addCar, addPart } from '../test-records';
import { createTeam } from '../test-team';
import { cars, parts } from './models';
import { describePermissions } from './permissions';

let team = {};
let [van, truck] = [{}, {}];

async function holding(...posts) {
  const user = await addMember(team.tenant, []);
  for (const post of posts) await assignAt(team.tenant, user, ...post.split('@'));
  return actorIn(team.tenant, user);
}
const names = async (model, actor, query) =>
  (await model.list(actor, { sort: 'name', ...query })).items.map(({ name }) => name).join(' ');

beforeEach(async () => {
  team = await createTeam();
  const { tenant } = team;
  van = await addCar(tenant, 'A', { name: 'van', purchase: { dealer: 'Harbour', price: 100 } });
  truck = await addCar(tenant, 'B', { name: 'truck' });
  for (const car of [van, truck])
    for (const at of ['A', 'B']) await addPart(tenant, car, at, { name: `${car.name}@${at}` });
  await addCar((await createTeam()).tenant, 'A', { name: 'foreign' });
});

it.each([
  [[], '', ''],
  [['mechanic@A'], 'van', 'truck@A van@A van@B'],
  [['mechanic@C'], '', ''],
  [['mechanic@A', 'fleet-manager@B'], 'truck van', 'truck@A truck@B van@A van@B'],
])('shows %j the cars "%s" and the parts "%s"', async (posts, ...expected) => {
  const actor = await holding(...posts);
  expect([await names(cars, actor), await names(parts, actor)]).toEqual(expected);
});

it('opens a location only through a role that grants the action, held by this very user', async () => {
  await holding('mechanic@B');
  expect(await names(cars, await holding('mechanic@A', 'author@B'))).toBe('van');
});

it('offers no form a part of a field that can be written but not read', async () => {
  const blind = {
    action: 'update',
    resource: 'car',
    fields: { include: ['purchase', 'purchase.price'] },
  };
  const actor = await actorWith(team.tenant, [{ action: 'read', resource: 'car' }, blind]);
  expect(await cars.abilitiesOn(actor, van.id)).toMatchObject({
    writable: ['purchase.dealer', 'purchase.price'],
    editable: ['purchase.dealer'],
  });
});

it('shows a part without its car, where only the part is in reach', async () => {
  const { items } = await parts.list(await holding('mechanic@A'), {
    include: ['car'],
    filter: { name: 'truck@A' },
  });
  expect(items).toMatchObject([{ location: { name: 'A' }, car: null }]);
});

it('adds a part only with a role at both places, each through any role', async () => {
  const fit = async (...posts) =>
    (
      await outcomes([
        parts.create(await holding(...posts), { name: 'x', carId: van.id, locationId: 'B' }),
      ])
    )[0];
  expect([
    await fit('mechanic@A'),
    await fit('mechanic@B'),
    await fit('mechanic@A', 'fleet-manager@B'),
  ]).toEqual(['forbidden', 'invalid_input', 'ok']);
});

it('moves a car only between locations where the role is held', async () => {
  const move = async (actor, locationId) =>
    (await outcomes([cars.update(actor, van.id, { locationId })]))[0];
  expect(await move(await holding('fleet-manager@A', 'mechanic@B'), 'B')).toBe('forbidden');
  expect(await move(await actorIn(team.tenant, team.admin), 'nowhere')).toBe('invalid_input');
  expect(await move(await holding('fleet-manager@A', 'fleet-manager@B'), 'B')).toBe('ok');
});

it('shows the price only where one manages, and keeps it through a write that cannot see it', async () => {
  const purchase = async (actor) => (await cars.get(actor, van.id)).purchase;
  expect(await purchase(await holding('mechanic@A', 'fleet-manager@B'))).toEqual({
    dealer: 'Harbour',
  });

  const buyer = await actorWith(team.tenant, [{ action: '*', resource: 'car' }]);
  expect((await cars.abilitiesOn(buyer, van.id)).writable).toEqual([
    'name',
    'locationId',
    'purchase.dealer',
  ]);
  await cars.update(buyer, van.id, { purchase: { dealer: 'Hill' } });
  await expect(cars.update(buyer, van.id, { purchase: { price: 1 } })).rejects.toThrow(
    'You may not write purchase.price.',
  );
  await expect(cars.update(buyer, van.id, { purchase: null })).rejects.toThrow(
    'You may not write purchase.',
  );
  await expect(cars.list(buyer, { filter: { 'purchase.price': 100 } })).rejects.toMatchObject({
    status: 400,
  });

  const manager = await holding('fleet-manager@A');
  expect(await purchase(manager)).toEqual({ dealer: 'Hill', price: 100 });
  expect((await cars.update(manager, van.id, { purchase: { price: '' } })).purchase).toEqual({
    dealer: 'Hill',
  });
  expect((await cars.update(manager, van.id, { purchase: null })).purchase).toBeNull();
});

it('describes what each permission depends on', async () => {
  const types = await describePermissions(await holding('mechanic@A'));
  const find = (name, action) =>
    types.find(({ type }) => type === name).permissions.find((one) => one.action === action);
  expect(find('part', 'read')).toMatchObject({
    location: 'the part’s or the car’s',
    extent: 'conditional',
  });
  expect(find('car', 'delete')).toMatchObject({
    location: 'the car’s',
    roles: ['Admin', 'Fleet manager'],
    extent: 'never',
  });
  expect(find('document', 'publish').conditions).toEqual([
    'department',
    'being a lead',
    'archived',
    'project archived',
  ]);
});
