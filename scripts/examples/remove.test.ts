import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { compile } from '@/lib/authz';
import { engine } from '@/server/access/engine';
import { prismaStore } from '@/server/access/store/prisma';
import { saveTestCase } from '@/server/console/test-cases';
import { db } from '@/server/database/client';
import { product } from '@/server/product/definition';
import { inviteMember } from '@/server/tenants/invitations';
import { changeOwnCatalog } from '@/server/tenants/own-catalog';
import { projectWith } from '@/test/commands';
import { administered, grants, keyOf, policyOf, roleOf, save } from '@/test/console';
import { sql } from '@/test/databases';
import { addMember, newEmail, rolesOf } from '@/test/factories';
import { brokenRules, whatGoesWith } from './features';
import { earlierRemoval, planSchema } from './schema';
import { storedRulesSql } from './stored-rules';
import { remainingUses } from './uses';

// e2e/proof runs the command itself. These have examples of their own, so they pass without ours.
vi.mock('@/server/product/definition', async () => {
  const { defineProduct } = await import('@/server/definition/product');
  const type = (...more) => ({
    actions: ['read', 'create', 'update', 'delete', ...more],
    attributes: {},
  });
  const role = (id, more) => ({ id, name: id, description: id, permissions: [], ...more });
  const reading = (resource) => [{ action: 'read', resource }];
  const example = {
    resources: {
      document: type('publish', 'archive', 'restore'),
      ...{ project: type(), car: type(), part: type() },
    },
    permissions: { viewer: reading('car') },
    roles: [
      role('mechanic', { permissions: reading('part') }),
      role('fleet-manager', { inherits: ['mechanic'] }),
    ],
    navigation: [],
  };
  const own = {
    resources: { ticket: { actions: ['read'], attributes: {} } },
    permissions: { viewer: reading('ticket'), author: reading('car') },
    navigation: [],
  };
  const product = defineProduct({
    roles: [role('viewer'), role('author'), role('editor', { permissions: reading('part') })],
    memberAttributes: { department: 'string' },
    features: [example, own],
    demo: { accounts: [{ email: 'a@acme.test', name: 'A', roles: { acme: 'mechanic' } }] },
  });
  return { product };
});

const [example] = product.features;
const TYPES = Object.keys(example.resources);

it('takes the examples out of what tenants have stored', async () => {
  const [{ tenant, actor, viewer }, plain] = [await administered(), await administered()];
  const rule = (actions, ...resources) => ({ actions, resources });
  await changeOwnCatalog(actor, () => ({ resources: { invoice: { actions: ['archive'] } } }));
  await save(
    actor,
    'roles',
    roleOf(
      'clerk',
      [...grants('car', 'read'), ...grants('*', 'publish'), ...grants('member', 'read')],
      { inherits: ['mechanic'] },
    ),
  );
  for (const policy of [
    policyOf('only', rule(['delete'], 'document')),
    { ...policyOf('aimed', rule(['update'], '*')), targets: { resources: ['project'] } },
    {
      ...policyOf(
        'mixed',
        rule(['read', 'delete'], 'document', 'auditLog'),
        rule(['read'], 'part'),
        rule(['archive', 'restore'], '*'),
      ),
      targets: { roles: ['mechanic'] },
    },
  ])
    await save(actor, 'policies', policy);
  const mechanics = [
    await addMember(tenant, ['mechanic']),
    await addMember(plain.tenant, ['mechanic', 'viewer']),
  ];
  await inviteMember(plain.actor, { email: newEmail(), roles: ['mechanic', 'viewer'] });
  await keyOf(actor, 'read:document', 'read:member');
  for (const resource of ['car', 'member'])
    await saveTestCase(actor, { member: viewer.id, action: 'update', resource, isAllowed: false });

  await sql(process.env.DATABASE_URL, storedRulesSql(whatGoesWith([example])));

  const { roles, policies, catalog } = await prismaStore().definitions(tenant.slug);
  expect(roles).toMatchObject([
    { id: 'clerk', inherits: ['mechanic'], permissions: grants('member', 'read') },
    { id: 'fleet-manager', permissions: [] },
    { id: 'mechanic', permissions: [] },
  ]);
  expect(policies).toMatchObject([
    { id: 'mixed', rules: [rule(['read'], 'auditLog'), rule(['archive'], '*')] },
  ]);
  const kept = Object.entries(engine.builtIn.resources).filter(([type]) => !TYPES.includes(type));
  expect(() =>
    compile({ resources: { ...Object.fromEntries(kept), ...catalog.resources }, roles, policies }),
  ).not.toThrow();
  expect([await rolesOf(tenant, mechanics[0]), await rolesOf(plain.tenant, mechanics[1])]).toEqual([
    ['mechanic'],
    ['viewer'],
  ]);
  expect(await db().invitation.findMany()).toMatchObject([{ roles: ['viewer'] }]);
  expect(await db().apiKey.findMany()).toMatchObject([{ permissions: ['read:member'] }]);
  expect(await db().accessTest.findMany()).toMatchObject([{ resource: 'member' }]);
});

it('lists what the product’s own features, roles and demo say about the examples', () => {
  expect(brokenRules(whatGoesWith([example]))).toEqual([
    expect.stringContaining('author: There is no resource "car"'),
    expect.stringContaining('editor: There is no resource "part"'),
    'The demo account a@acme.test holds the role "mechanic"',
  ]);
});

it('keeps a type and a role whose names the product has taken over from an unlisted example', () => {
  const unlisted = {
    resources: { ticket: { actions: ['close'] }, lorry: { actions: ['read'] } },
    roles: [roleOf('viewer'), roleOf('driver')],
  };
  const { resources, roles, remaining } = whatGoesWith([unlisted]);
  expect([Object.keys(resources), roles]).toEqual([['lorry'], [roleOf('driver')]]);
  expect(remaining.ticket.actions).toEqual(['read']);
});

it('finds an import of what goes, and not one that is only quoted', () => {
  const text = [
    "// import { a } from '@/gone/a';",
    "const sample = `\nimport { b } from '@/gone/b';`, url = 'https://x/`';",
    "export { c } from '../gone/c';",
    "const load = () => import('@/gone/d'), other = () => import('@/gone-not/e');",
  ].join('\n');
  expect(remainingUses(new Map([['product/a.ts', text]]), { doomed: ['gone'] }, ['Car'])).toEqual([
    'product/a.ts imports ../gone/c',
    'product/a.ts imports @/gone/d',
  ]);
});

it('counts each field that refers to an example as an obstacle', () => {
  const plan = (line) =>
    planSchema({
      kept: new Map([['prisma/schema/notes.prisma', `model Note {\n  ${line}\n}\n`]]),
      removed: new Map([['prisma/schema/example-fleet.prisma', 'model Car {\n}\n']]),
    });

  expect(plan('carts Cart[] // cars Car[]')).toMatchObject({ models: ['Car'], obstacles: [] });
  // A list may be one end of a join table, which holds the developer's data too.
  expect(plan('cars Car[]').obstacles).toEqual(['prisma/schema/notes.prisma: cars refers to Car']);
  expect(plan('car Car? @relation(fields: [carId], references: [id])').obstacles).toEqual([
    'prisma/schema/notes.prisma: car refers to Car',
  ]);
});

it('finds the migration of an earlier run, unless the tables have come back since', () => {
  const folder = mkdtempSync(join(tmpdir(), 'gatehouse-removal-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const after = (migrations) =>
    earlierRemoval({ models: ['Car'] }, projectWith(folder, migrations));

  expect(after({ '1_init': 'CREATE TABLE "Car" ();' })).toBeUndefined();
  expect(after({ '2_remove_examples': '', '3_own': 'CREATE TABLE "Cart" ();' })).toContain(
    '2_remove_examples',
  );
  expect(after({ '4_again': 'CREATE TABLE "Car" ();' })).toBeUndefined();
});
