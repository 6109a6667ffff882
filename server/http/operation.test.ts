import { redirect } from 'next/navigation';
import { expect, it, vi } from 'vitest';
import { z } from 'zod';
import { createTeam } from '@/test/factories';
import { tokensFor } from '@/test/helpers';
import { inRequest } from '@/test/routes';
import { operation } from './operation';
import { publicRoute, tenantRoute } from './route';

const team = await createTeam();

async function post(route, { as = team.admin, search = '', body = '{}' } = {}) {
  const headers = as ? { authorization: `Bearer ${(await tokensFor(as)).accessToken}` } : {};
  const request = new Request(`http://localhost/pay${search}`, { method: 'POST', headers, body });
  const params = { tenant: team.tenant.slug, id: '7' };
  const response = await inRequest(new Map(), () => route(request, { params }), request);
  const text = await response.text();
  return { status: response.status, body: text ? JSON.parse(text) : undefined };
}

const paying = {
  summary: 'Pay',
  query: z.object({
    copies: z.coerce.number().default(1),
    note: z.string().optional(),
    to: z.array(z.string()).optional(),
  }),
  body: z.object({ reference: z.string().trim().max(5, 'Too long.') }),
  gives: z.looseObject({}),
};
const echo = ({ query, body }) => ({ query, body });

it('gives the handler what the schemas parsed, and sends what it returns', async () => {
  const route = tenantRoute(
    operation({ ...paying, status: 201 }, ({ actor, params, ...input }) => ({
      ...{ by: actor.user.id, id: params.id },
      ...echo(input),
    })),
  );
  expect(
    await post(route, { search: '?to=a,b&to=c', body: '{"reference":" R1 ","paid":true}' }),
  ).toEqual({
    status: 201,
    body: {
      by: team.admin.id,
      id: '7',
      query: { copies: 1, to: ['a,b', 'c'] },
      body: { reference: 'R1' },
    },
  });
  const { body } = await post(route, { search: '?to=a&copies=2', body: '{"reference":""}' });
  expect(body.query).toEqual({ copies: 2, to: ['a'] });
});

it.each([
  [{ body: '{"reference":"123456"}' }, { errors: { reference: 'Too long.' } }],
  [{ body: '{' }, { code: 'invalid_json' }],
  [{ search: '?copies=many' }, { errors: { copies: expect.any(String) } }],
  [{ search: '?copies=1&copies=2' }, { errors: { copies: 'copies is given more than once.' } }],
  [{ search: '?note=%00' }, { errors: { note: 'note must not contain a NUL character.' } }],
])('refuses %j before the handler runs', async (input, problem) => {
  const handle = vi.fn();
  const answer = await post(tenantRoute(operation(paying, handle)), {
    body: '{"reference":"R1"}',
    ...input,
  });
  expect(answer).toMatchObject({ status: 400, body: problem });
  expect(handle).not.toHaveBeenCalled();
});

it('checks the caller and the guard before the input', async () => {
  const route = tenantRoute(operation(paying, echo), { action: 'read', resource: 'member' });
  const statuses = [];
  for (const as of [null, team.viewer, team.admin])
    statuses.push((await post(route, { as })).status);
  expect(statuses).toEqual([401, 403, 400]);
});

it('leaves the input as it was sent for a service that checks it', async () => {
  const route = tenantRoute(operation({ ...paying, isCheckedByService: true }, echo));
  expect((await post(route, { search: '?copies=many', body: '{"reference":6}' })).body).toEqual({
    query: { copies: 'many' },
    body: { reference: 6 },
  });
});

it('sends no body that is not declared, and a Response as it is', async () => {
  const silent = tenantRoute(operation({ summary: 'Pay' }, () => ({ secret: 1 })));
  expect(await post(silent, { body: 'never read' })).toEqual({ status: 204, body: undefined });
  const own = tenantRoute(operation({ summary: 'Pay' }, () => Response.json([1], { status: 202 })));
  expect(await post(own)).toEqual({ status: 202, body: [1] });
});

it('takes 64 KiB from a stranger, unless the route allows more', async () => {
  const counting = operation(
    { summary: 'Count', body: 'text/csv', gives: z.int() },
    ({ body }) => body.length,
  );
  const send = (route, size) => post(route, { as: null, body: 'x'.repeat(size) });
  expect((await send(publicRoute(counting), 65_536)).body).toBe(65_536);
  expect((await send(publicRoute(counting), 65_537)).status).toBe(413);
  expect((await send(publicRoute(counting, { maxBytes: 70_000 }), 65_537)).body).toBe(65_537);
});

it('hands a redirect on to Next', async () => {
  const route = publicRoute(operation({ summary: 'Leave', status: 307 }, () => redirect('/')));
  await expect(post(route)).rejects.toMatchObject({
    digest: expect.stringContaining('NEXT_REDIRECT'),
  });
});
