/** @module-tag slow */

import fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import { evaluators } from '@/test/authz/arbitraries';
import { naive } from '@/test/authz/naive';
import {
  createTables,
  fields,
  idsByPrisma,
  idsBySql,
  sorted,
  storeAssignments,
  storeItems,
  tables,
} from '@/test/filters/tables';
import { FIELDS, items, policyAndSubject } from '@/test/filters/world';
import { compile, toPrismaWhere, toSql } from '..';

const [SEED, RUNS] = [Number(process.env.SEED ?? 1), Number(process.env.RUNS ?? 1000)];
const RUNS_PER_TABLE = 100;

beforeAll(createTables);

const asRecord = (row) => ({ type: 'item', id: row.id, attributes: row });

/** Each way to filter, with the driver whose rows it answers for. */
const renderers = (userId) => [
  ['pg', (plan, onResidual) => idsBySql(toSql(plan, { tables, onResidual }))],
  [
    'pg',
    (plan, onResidual) => {
      const assignments = {
        table: ['law', 'Assignment'],
        role: 'role',
        location: 'siteId',
        where: { userId },
      };
      const alias = 'related_1';
      return idsBySql(
        toSql(plan, { tables, onResidual, assignments, alias }),
        `law."Item" ${alias}`,
      );
    },
  ],
  ['prisma', (plan, onResidual) => idsByPrisma(toPrismaWhere(plan, { fields, onResidual }))],
  [
    'prisma',
    (plan, onResidual) => {
      const assigned = ({ roles }) => ({
        site: { assignments: { some: { userId, role: { in: roles } } } },
      });
      return idsByPrisma(toPrismaWhere(plan, { fields, onResidual, assigned }));
    },
  ],
];

/** Runs the property on a new table of rows every so often. It counts the cases that prove something. */
async function forManyPolicies(runs, property) {
  const counts = {};
  const count = (name) => {
    counts[name] = (counts[name] ?? 0) + 1;
  };
  for (let done = 0; done < runs; done += RUNS_PER_TABLE) {
    const seed = SEED * 1_000_000 + done;
    const rows = await storeItems(fc.sample(items, { seed, numRuns: 1, unbiased: true })[0]);
    const check = ({ definitions, request }) => {
      const access = compile(definitions, { evaluators }).for(request.subject, request);
      return property({ access, definitions, request, rows, count });
    };
    await fc.assert(fc.asyncProperty(policyAndSubject, check), {
      seed,
      numRuns: RUNS_PER_TABLE,
      unbiased: true,
    });
  }
  if (process.env.RUNS) console.log(`${runs} policies`, counts);
  return counts;
}

async function expectLaw({ request, rows, count }, given, isAllowed) {
  const plan = JSON.parse(JSON.stringify(given));
  const all = renderers(request.subject.id);
  if (plan.locations) await storeAssignments(request.subject);
  for (const [driver, select] of plan.locations ? all : [all[0], all[2]]) {
    const allowed = sorted(rows[driver].filter((row) => isAllowed(asRecord(row))));
    let isResidual = false;
    const selected = await select(plan, () => {
      isResidual = true;
    });
    expect(selected, driver).toEqual(isResidual ? expect.arrayContaining(allowed) : allowed);
    // The law is easy to keep where all rows or none are allowed.
    const isPartial = allowed.length > 0 && allowed.length < rows[driver].length;
    if (isPartial) count(isResidual ? `${driver}, residual` : driver);
    if (isPartial && plan.locations && !isResidual) count('located');
  }
}

it('selects exactly the rows for which `can` is true, and no fewer under a residual', async () => {
  const counts = await forManyPolicies(RUNS, (world) => {
    const { access } = world;
    return expectLaw(world, access.plan('read', 'item'), (record) => access.can('read', record));
  });
  expect(counts.pg).toBeGreaterThan(RUNS * 0.25);
  expect(counts.prisma).toBeGreaterThan(RUNS * 0.2);
  expect(counts.located).toBeGreaterThan(RUNS * 0.1);
});

it('selects for a field exactly the rows that show it, by the naive evaluator too', async () => {
  const counts = await forManyPolicies(RUNS / 5, async (world) => {
    const { access, definitions, request, rows, count } = world;
    for (const name of FIELDS) {
      const shows = (record) => access.fields('read', record).has(name);
      await expectLaw(world, access.plan('read', 'item', { fields: [name] }), shows);
      for (const resource of rows.pg.slice(0, 8).map(asRecord)) {
        const oracle = naive(definitions, { ...request, resource }, evaluators);
        expect([access.can('read', resource), shows(resource)]).toEqual([
          oracle.allowed,
          oracle.shows(name),
        ]);
        if (oracle.allowed && !shows(resource) && name !== 'secret') count('hidden');
      }
    }
  });
  expect(counts.pg).toBeGreaterThan(RUNS * 0.05);
  expect(counts.hidden).toBeGreaterThan(RUNS * 0.05);
});

it('needs no more of a record than it says', async () => {
  const counts = await forManyPolicies(RUNS / 5, async ({ access, rows, count }) => {
    const withIds = (needs) =>
      Promise.all(
        needs.map(async (need) => {
          const { matters, resource } = need;
          const filter = toSql(matters, { tables, onResidual: () => {} });
          const ids = await idsBySql(filter, `law."${tables[resource].table[1]}"`);
          return { ...need, ids, needs: await withIds(need.needs) };
        }),
      );
    const loaded = (
      { parent: _p, twin: _t, children: _c, users: _u, ...columns },
      whole,
      needs,
    ) => {
      for (const { relation, cardinality, ids, needs: inner } of needs) {
        const related = [whole[relation] ?? []].flat();
        const kept = related
          .filter(({ id }) => ids.includes(id))
          .map((one) => loaded(one, one, inner));
        if (kept.length < related.length) count('spared');
        columns[relation] = cardinality === 'many' ? kept : (kept[0] ?? null);
      }
      return columns;
    };
    const answers = (row) => [
      access.can('read', asRecord(row)),
      FIELDS.filter((name) => access.fields('read', asRecord(row)).has(name)),
    ];

    const selected = access.selected('read', 'item');
    const [needs, forSelected] = [
      await withIds(access.needs('read', 'item')),
      await withIds(selected.needs),
    ];
    for (const row of rows.pg) {
      const [isAllowed, shown] = answers(row);
      expect(answers(loaded(row, row, needs))).toEqual([isAllowed, shown]);
      const rights = selected.fields(asRecord(loaded(row, row, forSelected)));
      if (isAllowed) expect(FIELDS.filter((name) => rights.has(name))).toEqual(shown);
    }
  });
  expect(counts.spared).toBeGreaterThan(RUNS);
});
