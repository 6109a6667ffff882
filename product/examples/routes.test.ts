import { expect, it } from 'vitest';
import { apiAs, callRoute } from '@/gatehouse/testing';
import { addCar, addPart } from './test-records';
import { createTeam } from './test-team';

it('describes the examples’ routes, with the limits of their input', async () => {
  const { paths } = await (await callRoute('/api/openapi.json')).json();
  const { content } = paths['/api/t/{tenant}/documents'].post.requestBody;
  expect(content['application/json'].schema).toMatchObject({
    required: ['title'],
    properties: { content: { maxLength: 100_000 } },
  });
  expect(Object.values(paths).filter(({ get }) => get).length).toBeGreaterThan(60);
});

it.each(['cars', 'parts'])(
  'refuses a change to one of the %s that was read before another',
  async (kind) => {
    const { tenant, admin } = await createTeam();
    const car = await addCar(tenant, 'north');
    const { id } = kind === 'cars' ? car : await addPart(tenant, car, 'north');
    const send = await apiAs(admin, `/api/t/${tenant.slug}/${kind}`);
    const seen = { 'if-match': (await send(`GET /${id}`)).headers.get('etag') };

    expect((await send(`PATCH /${id}`, { name: 'First' }, seen)).status).toBe(200);
    expect((await send(`PATCH /${id}`, { name: 'Second' }, seen)).body.code).toBe('stale');
  },
);
