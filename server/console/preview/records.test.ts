import fc from 'fast-check';
import { expect, it } from 'vitest';
import { asRule, withEffect } from '@/lib/console/drafts';
import { FIELD_ACTIONS } from '@/lib/console/vocabulary';
import {
  addDelegate,
  administered,
  draftOf,
  policyOf,
  preview,
  roleOf,
  save,
} from '@/test/console';
import { actorIn, addMember, assignAt, createTenant } from '@/test/factories';
import { addAsset, addDocument, addProject } from '@/test/product/guarded/records';
import { ASSET, DOC, PROJECT } from '@/test/product/guarded/resources';
import { is } from '@/test/product/guarded/rules';
import { definitionOf } from '../../access/catalog';
import { db } from '../../database/client';
import { RecordLoader } from '../records';
import { saveDraft } from '../save';
import { saveTestCase } from '../test-cases';
import { fieldsOf } from '../vocabulary';
import { preparePreview } from './preview';

const DEPARTMENTS = ['Sales', 'Legal'];
const TYPES = [DOC, PROJECT, ASSET];

/** Members in every built-in role, two of them also in the role `custom`, and records of all sorts. */
async function createWorld() {
  const { tenant, actor, ...team } = await administered();
  await save(actor, 'roles', roleOf('custom'));
  const members = [
    ...Object.values(team),
    await addMember(tenant, ['custom'], { department: 'Legal' }),
    await addMember(tenant, ['author', 'custom'], { department: null }),
    await addMember(tenant, []),
  ];
  const places = [
    null,
    await addProject(tenant, [
      [team.author, 'lead'],
      [members[4], 'reader'],
    ]),
    await addProject(tenant, [[team.editor, 'contributor']], { archived: true }),
  ];
  for (let n = 0; n < 14; n++) {
    await addDocument(tenant, {
      authorId: members[n % 8]?.id,
      projectId: places[n % 3]?.id,
      department: DEPARTMENTS[n % 5] ?? (n % 5 === 2 ? null : 'Sales'),
      status: ['draft', 'review', 'published', 'review'][n % 4],
      archived: n % 7 === 6,
    });
  }
  for (const location of ['north', 'south'])
    await addAsset(tenant, 'north', { wholeId: (await addAsset(tenant, location)).id });
  await assignAt(tenant, members[6], 'custom', 'north');
  // Another tenant's records must never be counted.
  await addDocument(await createTenant());
  return { tenant, actor, members };
}

const onMember = fc.constantFrom(
  { field: 'subject.attributes.department', operator: 'eq', value: 'Legal' },
  { field: 'subject.roles', operator: 'contains', value: 'author' },
  { field: 'environment.ip', operator: 'exists' },
);
const onDocument = fc.constantFrom(
  is('status', 'eq', 'review'),
  is('status', 'nin', ['draft']),
  is('status', 'matches', '^(d|p)'),
  is('department', 'eq', '$subject.attributes.department'),
  is('department', 'neq', 'Legal'),
  is('department', 'not_exists'),
  is('authorId', 'eq', '$subject.id'),
  is('project.archived', 'eq', false),
  is('project.members.userId', 'eq', '$subject.id'),
);
const grouped = (part) =>
  fc
    .tuple(fc.constantFrom('all', 'any', 'none'), fc.array(part, { minLength: 1, maxLength: 2 }))
    .map(([logic, parts]) => ({ [logic]: parts }));
const leaf = fc.oneof(onDocument, onDocument, onMember);
const effect = fc.constantFrom('allow', 'allow', 'deny');
const permission = fc
  .oneof(
    {
      weight: 3,
      arbitrary: fc.record(
        {
          effect,
          resource: fc.constant(DOC),
          action: fc.constantFrom('read', 'update', 'delete', '*'),
          conditions: fc.oneof(leaf, grouped(fc.oneof(leaf, grouped(leaf)))),
          holding: fc.constantFrom(undefined, undefined, ['reader']),
          fields: fc.constantFrom(
            { include: ['title'] },
            { exclude: ['content'] },
            { include: ['*', 'internalNotes'] },
          ),
        },
        { requiredKeys: ['effect', 'resource', 'action'] },
      ),
    },
    fc.record(
      {
        effect,
        resource: fc.constantFrom(PROJECT, ASSET, ASSET),
        action: fc.constantFrom('read', 'update'),
        conditions: onMember,
      },
      { requiredKeys: ['effect', 'resource', 'action'] },
    ),
  )
  .map((one) => JSON.parse(JSON.stringify({ ...one, ...withEffect(one.effect) })));
const permissions = fc.array(permission, { minLength: 1, maxLength: 3 });
const change = fc.oneof(
  fc
    .tuple(permissions, fc.subarray(['viewer', 'author'], { maxLength: 1 }))
    .map(([some, inherits]) => ['roles', roleOf('custom', some, { inherits })]),
  fc
    .tuple(
      permissions,
      fc.boolean(),
      fc.constantFrom('deny-overrides', 'first-match'),
      fc.constantFrom({}, { targets: { roles: ['custom', 'viewer'] } }),
    )
    .map(([some, isGranting, algorithm, more]) => [
      'policies',
      isGranting
        ? { ...policyOf('custom', ...some.map(asRule)), algorithm, ...more }
        : {
            ...policyOf('custom', ...some.map(({ fields: _fields, ...one }) => asRule(one))),
            algorithm,
            grants: false,
            otherwise: 'deny',
            targets: { ...more.targets, resources: [DOC] },
          },
    ]),
);

/** Each thing that each member may do to each record, by one check apiece on the stored rules. */
async function everyRight({ tenant, members }) {
  const rights = new Set();
  for (const member of members) {
    const { access } = await actorIn(tenant, member);
    for (const type of TYPES) {
      const { actions } = definitionOf(type);
      for (const record of await new RecordLoader(db(), type, { tenantId: tenant.id }).for(
        access,
        actions,
      )) {
        for (const action of actions.filter((one) => access.can(one, record))) {
          // A part with rules of its own, such as `purchase.price`, counts as a field apart.
          const open = FIELD_ACTIONS.includes(action)
            ? fieldsOf(type).filter((field) => access.fields(action, record).has(`${field}.any`))
            : [];
          for (const field of ['', ...open])
            rights.add(`${type} ${action} ${field} ${member.id}|${record.id}`);
        }
      }
    }
  }
  return rights;
}

it('counts for each member just what checking every record before and after the save finds', {
  tags: 'slow',
  timeout: 300_000,
}, async () => {
  const world = await createWorld();
  let [before, differing] = [await everyRight(world), 0];

  async function agrees(...proposed) {
    const draft = await draftOf(world.actor, ...proposed);
    const { changes } = await preview(world.actor, draft);
    await saveDraft(world.actor, draft);
    const after = await everyRight(world);

    const expected = {};
    const moved = [
      ['gain', after, before],
      ['lose', before, after],
    ].flatMap(([direction, has, lacks]) =>
      [...has].filter((right) => !lacks.has(right)).map((right) => `${direction} ${right}`),
    );
    for (const [key] of moved.map((right) => right.split('|')))
      expected[key] = (expected[key] ?? 0) + 1;
    const previewed = {};
    for (const { direction, resource, action, fields, members, records, isApart } of changes.filter(
      (one) => TYPES.includes(one.resource),
    )) {
      for (const field of fields ?? ['']) {
        const what = `${direction} ${resource} ${action} ${field}`;
        const touched = moved
          .filter((right) => right.startsWith(`${what} `))
          .map((right) => right.split('|')[1]);
        expect(records, what).toBe(new Set(touched).size);
        const isAlone = (right) =>
          right.startsWith(`${what} `) &&
          !moved.includes(right.replace(what, `${direction} ${resource} ${action} `));
        if (members.every((one) => one.records > 0))
          expect(isApart, what).toBe(moved.some(isAlone));
        for (const { id, records: count, example } of members.filter((one) => one.records > 0)) {
          previewed[`${what} ${id}`] = count;
          if (example) expect(moved).toContain(`${what} ${id}|${example.id}`);
        }
      }
    }
    expect(previewed).toEqual(expected);
    before = after;
    differing += Number(moved.length > 0);
  }

  // Each change builds on the last, so a failure is not shrunk.
  await fc.assert(
    fc.asyncProperty(change, (proposed) => agrees(...proposed)),
    { seed: Number(process.env.SEED ?? 1), numRuns: 50, endOnFailure: true },
  );
  await agrees('policies', 'custom');
  await agrees('roles', 'custom', { replacement: 'editor' });
  expect(differing).toBeGreaterThan(35);
});

it('names no record that the editor cannot read, and reports rights without records', async () => {
  const { tenant, actor } = await administered();
  await addDocument(tenant, { title: 'Hidden' });
  await save(actor, 'policies', {
    ...policyOf('blind', { actions: ['read'], resources: [DOC] }),
    targets: { roles: ['admin'] },
  });
  const opening = policyOf('open', {
    effect: 'allow',
    actions: ['read'],
    resources: [DOC, 'auditLog'],
  });

  const { changes } = await preview(
    await actorIn(tenant, actor.user),
    await draftOf(actor, 'policies', opening),
  );
  expect(changes).toContainEqual(
    expect.objectContaining({ resource: DOC, fields: null, records: 1 }),
  );
  expect(changes).toContainEqual(
    expect.objectContaining({ resource: 'auditLog', memberCount: 3, records: null }),
  );
  expect(JSON.stringify(changes)).not.toContain('Hidden');
});

it('stops in the midst of its work', async () => {
  const { tenant, actor } = await administered();
  await addDocument(tenant);
  const hiding = policyOf('drafts', {
    actions: ['read'],
    resources: [DOC],
    conditions: is('status', 'eq', 'draft'),
  });
  const [run, cancelling] = [
    await preparePreview(actor, await draftOf(actor, 'policies', hiding)),
    new AbortController(),
  ];

  const running = run(({ type }) => type === 'progress' && cancelling.abort(), cancelling.signal);
  await expect(running).rejects.toMatchObject({ name: 'AbortError' });
});

it('tells someone who may not inspect members nothing of records or test cases', async () => {
  const { tenant, actor, editor } = await administered();
  await save(actor, 'roles', roleOf('guest'));
  await addMember(tenant, ['guest']);
  await saveTestCase(actor, {
    member: editor.id,
    action: 'edit',
    resource: 'role',
    isAllowed: false,
  });
  await addDocument(tenant, { authorId: editor.id });
  const delegate = await actorIn(tenant, await addDelegate(tenant));
  const guessing = async ({ id }) => {
    const permission = {
      action: 'read',
      resource: DOC,
      fields: { include: ['title'] },
      conditions: is('authorId', 'eq', id),
    };
    const { tests, changes } = await preview(
      delegate,
      await draftOf(delegate, 'roles', roleOf('guest', [permission])),
    );
    return { tests, changes };
  };

  const right = await guessing(editor);
  expect(right).toMatchObject({ tests: [], changes: [{ direction: 'gain', memberCount: 1 }, {}] });
  expect(await guessing(actor.user)).toEqual(right);
});
