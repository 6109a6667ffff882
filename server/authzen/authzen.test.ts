/** @module-tag slow */

import { describe, expect, it } from 'vitest';
import { everyPage, failed, invoice, openOffice, question, user } from '@/test/authzen';
import { keyOf, policyOf, save } from '@/test/console';
import { addMember } from '@/test/factories';
import { tokensFor } from '@/test/helpers';
import { callRoute, clientWith } from '@/test/routes';
import { db } from '../database/client';
import { revokeRole } from '../tenants/assignments';
import { setExternalId, setMemberStatus } from '../tenants/membership';
import { evaluateMany } from './evaluate';

const office = await openOffice();

describe('the door', () => {
  const PATHS = ['evaluation', 'evaluations', 'search/subject', 'search/resource', 'search/action'];

  it.each(PATHS)('of %s opens only to a key with the permission', async (path) => {
    const { actor, admin, key } = office;
    const body = question(admin, 'read', { type: 'apiKey', id: 'x' });
    for (const [token, status] of [
      [undefined, 401],
      [`${key.slice(0, -2)}xx`, 401],
      [(await tokensFor(admin)).accessToken, 401],
      [await keyOf(actor, 'read:auditLog', 'inspect:member', 'read:member'), 403],
      [key, 200],
    ]) {
      const answer = await clientWith(token)(`POST /access/v1/${path}`, body);
      expect(answer.status).toBe(status);
    }
  });

  it('names each endpoint in its metadata', async () => {
    const { policy_decision_point, ...endpoints } = await (
      await callRoute('/.well-known/authzen-configuration')
    ).json();
    expect(policy_decision_point).toBe('http://localhost:3000');
    expect(Object.values(endpoints)).toEqual(
      PATHS.map((path) => `http://localhost:3000/access/v1/${path}`),
    );
  });

  it.each([
    [{ subject: undefined }, 'subject is required'],
    [{ subject: 'ada' }, 'subject must be an object'],
    [{ subject: { id: 'a' } }, 'subject.type is required'],
    [{ action: { name: 1 } }, 'action.name must be text'],
    [{ resource: { type: 'invoice' } }, 'resource.id is required'],
    [{ context: { time: 'noon' } }, 'context.time must be'],
  ])('refuses %j', async (change, detail) => {
    const { status, body } = await office.send('POST /evaluation', {
      ...question(office.clerk, 'read', invoice(1)),
      ...change,
    });
    expect([status, body.detail]).toEqual([400, expect.stringContaining(detail)]);
  });

  it('wants JSON by its type, and ignores fields that it does not know', async () => {
    const body = { ...question(office.clerk, 'read', invoice(1)), later: true };
    const statusAs = async (type) =>
      (await office.send('POST /evaluation', body, { 'content-type': type })).status;
    expect([
      await statusAs('text/plain'),
      await statusAs('Application/JSON; charset=utf-8'),
    ]).toEqual([400, 200]);
  });
});

describe('an evaluation', () => {
  it('goes by the tenant’s own types and attributes, and denies with 200', async () => {
    const { clerk, admin, send, ask } = office;
    expect(await ask('evaluation', question(clerk, 'approve', invoice(100)))).toEqual({
      decision: true,
    });
    expect(await send('POST /evaluation', question(clerk, 'approve', invoice(101)))).toMatchObject({
      status: 200,
      body: { decision: false },
    });
    expect(await ask('evaluation', question(admin, 'approve', invoice(1)))).toEqual({
      decision: false,
    });
  });

  it('takes no word of the request for who the subject is, and allows nothing on a missing or mistyped property', async () => {
    const { clerk, ask } = office;
    const boasting = { ...user(clerk), properties: { limit: 500, roles: ['admin'] } };
    expect(
      await ask('evaluation', { ...question(clerk, 'approve', invoice(200)), subject: boasting }),
    ).toEqual({ decision: false });
    expect(
      await ask('evaluation', question(clerk, 'approve', { type: 'invoice', id: '1' })),
    ).toEqual({ decision: false });
    expect(await ask('evaluation', question(clerk, 'approve', invoice('1')))).toEqual(
      failed(400, 'resource.properties.amount'),
    );
  });

  it('lets no wildcard reach what is undeclared, or the platform’s', async () => {
    const { actor, tenant, ask } = await openOffice();
    await save(
      actor,
      'policies',
      policyOf('all', { effect: 'allow', actions: ['*'], resources: ['*'] }),
    );
    const anyone = await addMember(tenant, []);
    expect(await ask('evaluation', question(anyone, 'pay', invoice(1)))).toEqual({
      decision: true,
    });
    expect(await ask('evaluation', question(anyone, 'burn', invoice(1)))).toEqual(
      failed(404, 'no such action'),
    );
    for (const type of ['ship', 'account', 'constructor', 'invoice.line'])
      expect(await ask('evaluation', question(anyone, 'export', { type, id: '1' }))).toEqual(
        failed(404, 'no such resource type'),
      );
  });

  it('reads the time and the address from its context, never from the asking service', async () => {
    const { actor, clerk, ask } = await openOffice();
    const conditions = {
      all: [
        { field: 'resource.attributes.due', operator: 'lt', value: '$environment.now' },
        { field: 'environment.ip', operator: 'in_cidr', value: '192.0.2.0/24' },
      ],
    };
    await save(
      actor,
      'policies',
      policyOf('due', { effect: 'allow', actions: ['pay'], resources: ['invoice'], conditions }),
    );
    const pays = async (context) => {
      const resource = { type: 'invoice', id: '1', properties: { due: '2090-01-01T12:00:00Z' } };
      return (await ask('evaluation', { ...question(clerk, 'pay', resource), context })).decision;
    };
    const [time, ip] = ['2090-01-01T06:00-07:00', '192.0.2.1'];
    expect([await pays({ time, ip }), await pays({ time }), await pays({ ip })]).toEqual([
      true,
      false,
      false,
    ]);
  });

  it('knows a member by an external id, and follows each change at once', async () => {
    const { actor, clerk, editor, ask } = await openOffice();
    const reads = async () =>
      (await ask('evaluation', question({ id: 'erp|7' }, 'read', invoice(1)))).decision;
    expect(await reads()).toBe(false);
    await setExternalId(actor, clerk.id, { externalId: 'erp|7' });
    expect(await reads()).toBe(true);
    for (const externalId of ['erp|7', clerk.id])
      await expect(setExternalId(actor, editor.id, { externalId })).rejects.toMatchObject({
        status: 409,
      });

    await setMemberStatus(actor, clerk.id, 'suspended');
    expect(await reads()).toBe(false);
    await setMemberStatus(actor, clerk.id, 'active');
    await revokeRole(actor, clerk.id, 'clerk');
    expect(await reads()).toBe(false);
  });
});

describe('a batch', () => {
  const approving = (amounts, more) =>
    office.send('POST /evaluations', {
      subject: user(office.clerk),
      action: { name: 'approve' },
      evaluations: amounts.map((amount) => ({ resource: invoice(amount) })),
      ...more,
    });

  it.each([
    [undefined, [1, 200, 1], [true, false, true]],
    ['execute_all', [200, 1, 200], [false, true, false]],
    ['deny_on_first_deny', [1, 200, 1], [true, false]],
    ['deny_on_first_deny', [1, 'bad', 1], [true, false]],
    ['permit_on_first_permit', [200, 1, 200], [false, true]],
    ['permit_on_first_permit', [200, 300], [false, false]],
  ])('under %s answers %j with %j', async (evaluations_semantic, amounts, expected) => {
    const { body } = await approving(amounts, { options: { evaluations_semantic } });
    expect(body.evaluations.map(({ decision }) => decision)).toEqual(expected);
  });

  it('replaces a default whole, and denies a malformed item alone', async () => {
    const evaluations = [
      {},
      { resource: { type: 'invoice' } },
      { resource: { type: 'invoice', id: '2' } },
      { subject: user(office.admin) },
      {},
    ];
    expect((await approving([], { resource: invoice(1), evaluations })).body.evaluations).toEqual([
      { decision: true },
      failed(400, 'resource.id is required'),
      { decision: false },
      { decision: false },
      { decision: true },
    ]);
  });

  it('is one evaluation when it is empty, and refuses an item that nothing completes', async () => {
    expect((await approving([], { resource: invoice(1) })).body).toEqual({ decision: true });
    expect((await approving([1], { action: undefined })).body.detail).toBe(
      'evaluations[0] has no action, and there is no default.',
    );
    expect((await approving([1], { options: { evaluations_semantic: 'any' } })).status).toBe(400);
  });

  it('takes 1,000 evaluations and no more', async () => {
    expect((await approving(Array(1000).fill(1))).body.evaluations).toHaveLength(1000);
    expect(await approving(Array(1001).fill(1))).toMatchObject({
      status: 400,
      body: { detail: expect.stringContaining('1,000') },
    });
  });
});

describe('a search', () => {
  it('finds members, by their external id where they have one, and actions', async () => {
    const { tenant, actor, clerk, ask } = await openOffice();
    const others = [await addMember(tenant, ['clerk']), await addMember(tenant, ['clerk'])];
    await setExternalId(actor, clerk.id, { externalId: 'erp|7' });
    const whoMay = (action) =>
      everyPage(ask, 'subject', question({ id: 'ignored' }, action, invoice(1)));
    expect(await whoMay('read')).toEqual(['erp|7', ...others.map(({ id }) => id)]);
    expect(await whoMay('approve')).toEqual(['erp|7']);
    expect(await everyPage(ask, 'action', { subject: user(clerk), resource: invoice(1) })).toEqual([
      'approve',
      'read',
    ]);
    expect(
      await everyPage(ask, 'action', { subject: user(clerk), resource: invoice(500) }),
    ).toEqual(['read']);
  });

  it('ends a page that has looked at enough, and goes on from there', async () => {
    const { tenant, ask } = await openOffice();
    await db()
      .$executeRaw`INSERT INTO "User" (id, email, name) SELECT '0-' || n, n || '@many.test', 'Many' FROM generate_series(1, 6500) n`;
    await db()
      .$executeRaw`INSERT INTO "Membership" ("tenantId", "userId") SELECT ${tenant.id}, id FROM "User" WHERE name = 'Many'`;
    const body = question({}, 'read', invoice(1));
    const first = await ask('search/subject', body);
    expect(first.results).toEqual([]);
    const second = await ask('search/subject', { ...body, page: { token: first.page.next_token } });
    expect(second.page).toEqual({ next_token: '', count: 1 });
  });

  it('takes a token only for the search that gave it', async () => {
    const { clerk, send, ask } = office;
    const body = { subject: user(clerk), resource: invoice(1) };
    const { next_token: token } = (await ask('search/action', { ...body, page: { limit: 1 } }))
      .page;
    for (const changed of [{ resource: invoice(2), page: { token } }, { page: { token: 'x' } }])
      expect((await send('POST /search/action', { ...body, ...changed })).status).toBe(400);
  });

  it('finds nothing of what is unknown, and says that it cannot list another service’s records', async () => {
    const { clerk, ask } = office;
    for (const [path, body] of [
      ['subject', { ...question(clerk, 'read', invoice(1)), subject: { type: 'robot' } }],
      ['resource', question(clerk, 'read', { type: 'ship' })],
      ['resource', question({ id: 'nobody' }, 'read', { type: 'apiKey' })],
      ['action', question({ id: 'nobody' }, 'read', invoice(1))],
    ])
      expect(await ask(`search/${path}`, body)).toEqual({
        page: { next_token: '', count: 0 },
        results: [],
      });
    expect(
      (await ask('search/resource', question(clerk, 'read', { type: 'invoice' }))).detail,
    ).toContain('not kept here');
  });
});

it('reads a default once, however many evaluations share it', async () => {
  const { actor, clerk } = office;
  let reads = 0;
  const properties = {
    get amount() {
      reads++;
      return 1;
    },
  };
  const { evaluations } = await evaluateMany(actor, {
    ...question(clerk, 'approve', { ...invoice(1), properties }),
    evaluations: Array(1000).fill({}),
  });
  expect([reads, evaluations]).toEqual([1, Array(1000).fill({ decision: true })]);
});

it('knows an address however it is spelled', async () => {
  const { actor, clerk, ask } = await openOffice();
  const value = ['203.0.113.9', '2001:db8::1'];
  const conditions = { field: 'environment.ip', operator: 'in', value };
  const rule = { actions: ['read'], resources: ['invoice'], conditions };
  await save(actor, 'policies', policyOf('blocked', rule));
  const ips = [...value, '::ffff:203.0.113.9', '2001:DB8:0:0:0:0:0:1', '203.0.113.10'];
  const { evaluations } = await ask('evaluations', {
    ...question(clerk, 'read', invoice(1)),
    evaluations: ips.map((ip) => ({ context: { ip } })),
  });
  expect(evaluations.map(({ decision }) => decision)).toEqual([false, false, false, false, true]);
});

it('refuses a search with a mistyped property, and goes on from a page of none', async () => {
  const { clerk, send, ask } = office;
  const search = { ...question(clerk, 'read', invoice(1)), subject: { type: 'user' } };
  const mistyped = await send('POST /search/subject', { ...search, resource: invoice('3') });
  expect([mistyped.status, mistyped.body.detail]).toEqual([400, expect.stringContaining('amount')]);

  const { page } = await ask('search/subject', { ...search, page: { limit: 0 } });
  const { results } = await ask('search/subject', { ...search, page: { token: page.next_token } });
  expect([page.count, results]).toEqual([0, expect.arrayContaining([user(clerk)])]);
});
