import fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import { db } from '@/server/database/client';
import { compile, FilterError, toPrismaWhere } from '..';

// Session has what the law needs: nullable text, required text and dates.
const resources = {
  row: { attributes: { address: 'string', userId: 'string', createdAt: 'date' } },
};
const required = ['userId', 'createdAt'];
const TEXTS = ['a', 'b', '', '5', 'a_%'];
const DATES = [new Date(0), new Date(1000)];

let rows = [];
beforeAll(async () => {
  const users = ['a', 'b'];
  await db().user.createMany({ data: users.map((id) => ({ id, email: id, name: id })) });
  const data = [...TEXTS, null].flatMap((address) =>
    users.flatMap((userId) =>
      DATES.map((at) => ({ address, userId, createdAt: at, lastSeenAt: at, expiresAt: at })),
    ),
  );
  data[0].id = 'a';
  rows = await db().session.createManyAndReturn({ data });
});

const scalar = fc.constantFrom(...TEXTS, ...DATES, 5, true, null, 'nul\0');
const value = fc.oneof(scalar, fc.array(scalar, { maxLength: 3 }));
const column = fc.constantFrom(
  'resource.id',
  ...Object.keys(resources.row.attributes).map((name) => `resource.attributes.${name}`),
);
const fact = fc.constantFrom('subject.id', 'subject.attributes.x', 'subject.attributes.absent');
const reference = (field) => field.map((path) => `$${path}`);

const comparison = fc.oneof(
  fc.record({ field: column, operator: fc.constantFrom('exists', 'not_exists') }),
  fc.record({ field: fact, operator: fc.constantFrom('eq', 'neq'), value: reference(column) }),
  {
    weight: 4,
    arbitrary: fc.record({
      field: fc.oneof({ weight: 4, arbitrary: column }, fact),
      operator: fc.constantFrom('eq', 'neq', 'in', 'nin'),
      value: fc.oneof({ weight: 3, arbitrary: value }, reference(fact)),
    }),
  },
);
const { condition } = fc.letrec((tie) => ({
  condition: fc.oneof(
    { maxDepth: 3 },
    comparison,
    fc
      .tuple(fc.constantFrom('all', 'any', 'none'), fc.array(tie('condition'), { maxLength: 3 }))
      .map(([kind, parts]) => ({ [kind]: parts })),
  ),
}));
const rule = (effect) => condition.map((conditions) => ({ effect, conditions }));
const rules = fc
  .tuple(
    fc.array(rule('allow'), { minLength: 1, maxLength: 3 }),
    fc.array(rule('deny'), { maxLength: 1 }),
  )
  .map((lists) => lists.flat());

function accessWith(given, x) {
  const permissions = given.map((one) => ({ action: 'read', resource: 'row', ...one }));
  const authz = compile({ resources, roles: [{ id: 'r', permissions }] });
  return authz.for({ id: 'a', roles: ['r'], attributes: { x } });
}

async function idsWhere(where) {
  return (await db().session.findMany({ where })).map(({ id }) => id).sort();
}

it('selects exactly the rows for which `can` is true', async () => {
  let partial = 0;
  const law = fc.asyncProperty(rules, value, async (given, x) => {
    const access = accessWith(given, x);
    const allowed = rows.filter((row) =>
      access.can('read', { type: 'row', id: row.id, attributes: row }),
    );
    const plan = JSON.parse(JSON.stringify(access.plan('read', 'row')));
    const where = { AND: [toPrismaWhere(plan, { required })] };

    expect(await idsWhere(where)).toEqual(allowed.map(({ id }) => id).sort());
    if (allowed.length > 0 && allowed.length < rows.length) partial++;
  });
  await fc.assert(law, { seed: 1, numRuns: 1500 });
  // The law is easy to keep where all rows or none are allowed.
  expect(partial).toBeGreaterThan(150);
});

it('keeps the meaning of "never" and "always" wherever they are nested', async () => {
  const [never, always] = ['never', 'always'].map((kind) => toPrismaWhere({ kind }));
  const counts = [
    never,
    { AND: [never] },
    { NOT: always },
    { OR: [always, never] },
    { NOT: never },
  ];
  expect(await Promise.all(counts.map((where) => db().session.count({ where })))).toEqual([
    0,
    0,
    0,
    rows.length,
    rows.length,
  ]);
});

it('refuses a comparison that it cannot express', () => {
  const conditions = { field: 'resource.id', operator: 'eq', value: '$resource.attributes.userId' };
  const plan = accessWith([{ conditions }]).plan('read', 'row');
  expect(() => toPrismaWhere(plan)).toThrow(FilterError);
});
