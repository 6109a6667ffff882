import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { projectWith } from '@/test/commands';
import { createDatabase, sql } from '@/test/databases';
import {
  commit,
  DEFINITION,
  first,
  fork,
  git,
  importOf,
  lines,
  migration,
  newPath,
  packages,
  read,
  replace,
  stateOf,
  upgrade,
} from '@/test/upgrades';
import { historyAt } from '../../postgres/history';
import { migrate } from '../../postgres/migrate';
import { effectsOf, statementsOf, touches } from './sql.js';

/** Upgrades a clone of `base` with the project's changes to a version with Gatehouse's. */
async function merged({ base = first, own, ours, code = 0 }) {
  const project = fork(base, own);
  const result = await upgrade(project, fork(base, ours));
  expect(result).toMatchObject({ code });
  const at = (path) => (existsSync(join(project, path)) ? read(project, path) : null);
  return { project, at, text: result.text };
}

const more = (text) => `${text}more\n`;
const mine = (text) => `mine\n${text}`;

const NO_EXAMPLES = {
  'product/examples': null,
  'prisma/schema/example-cars.prisma': null,
  'product/index.ts': 'export const product = { features: [] };\n',
};

describe('the product’s files', () => {
  const defaults = {
    'auth.config.ts': more,
    'app/page.tsx': more,
    'public/icon.svg': more,
    'product/index.ts': more,
    'product/examples/cars/feature.ts': more,
    'product/examples/docs/feature.ts': more,
    'product/examples/docs/new.ts': 'new\n',
    'product/mail.ts': 'new\n',
  };

  it('stay as the project changed or deleted them, and the new defaults are named', async () => {
    const own = {
      'auth.config.ts': mine,
      'app/page.tsx': mine,
      'public/icon.svg': null,
      'product/index.ts': mine,
      'product/examples/cars/feature.ts': mine,
      'product/examples/docs': null,
      'product/mail.ts': 'mine\n',
    };
    const { project, text } = await merged({ own, ours: defaults });
    expect(git(project, 'diff', '--name-only', 'HEAD^')).toBe('.gatehouse.json');
    const [, theirs, listed] = text.match(/git show (\w+):.*\n((?: {2}.*\n)+)/);
    expect(listed.match(/\S+/g).sort()).toEqual(
      Object.keys(own)
        .filter((path) => path.includes('.'))
        .sort(),
    );
    expect(git(project, 'show', `${theirs}:auth.config.ts`)).toContain('more');
  });

  it('follow the new version where they are untouched pages and examples, or new', async () => {
    const { project, text } = await merged({ own: {}, ours: defaults });
    expect(git(project, 'diff', '--name-only', 'HEAD^').split('\n')).toEqual([
      '.gatehouse.json',
      'app/page.tsx',
      'product/examples/cars/feature.ts',
      'product/examples/docs/feature.ts',
      'product/examples/docs/new.ts',
      'product/mail.ts',
    ]);
    expect(text).toContain('app/page.tsx: changed\n  product/mail.ts: added\n  the examples: 3');
  });

  it('do not get removed examples back', async () => {
    const ours = {
      ...defaults,
      'e2e/examples/new.ts': 'new',
      'prisma/schema/example-new.prisma': '',
    };
    const { project } = await merged({ own: NO_EXAMPLES, ours });
    expect(git(project, 'ls-files', '*example*', ':!scripts')).toBe('');
  });
});

it('carries an edit along when its file moves, and leaves a file of the project’s beside it', async () => {
  const { at } = await merged({
    own: { 'server/old.ts': mine, 'server/own.ts': 'own\n' },
    ours: { server: null, 'lib/old.ts': lines('old'), 'lib/core.ts': lines('core') },
  });
  expect([at('lib/old.ts'), at('server/own.ts')]).toEqual([mine(lines('old')), 'own\n']);
});

describe('a project from before product/', () => {
  const [REGISTRY, USAGE] = ['server/features/registry.ts', 'scripts/bootstrap/usage.js'];
  const [COMMAND, BENCH] = ['scripts/commands/remove-examples.ts', 'scripts/commands/bench.ts'];
  const base = fork(first, {
    product: null,
    'server/examples/cars/feature.ts': lines('cars'),
    'app/(examples)/page.tsx': 'old\n',
    [REGISTRY]: 'const registered = [cars];\n',
    [COMMAND]: 'old\n',
    'scripts/examples/tree.ts': 'old\n',
    [USAGE]: "  create: [],\n  'remove-examples': ['', 'Old'],\n",
    [BENCH]: `${importOf('speed', '@/bench/examples/speed')}const all = {\n  fast: speed,\n};\n`,
    'README.md': `See [the examples](docs/examples.md).\n${lines('readme')}`,
  });
  const ours = {
    'product/index.ts': DEFINITION,
    'product/examples/cars/feature.ts': lines('cars'),
    'server/examples/cars/feature.ts': 'moved\n',
    'app/(examples)/page.tsx': 'new\n',
    [REGISTRY]: 'deprecated\n',
    [COMMAND]: 'new\n',
    [USAGE]: "  create: [],\n  upgrade: [],\n  'remove-examples': ['', 'New'],\n",
    [BENCH]: 'new\n',
    'README.md': replace('See', 'Read'),
  };
  const emptied = NO_EXAMPLES['product/index.ts'];

  it('gets the new layout whole if it changed nothing', async () => {
    const { at } = await merged({ base, own: {}, ours });
    for (const [path, text] of Object.entries(ours))
      if (typeof text === 'string') expect(at(path)).toBe(text);
  });

  it('keeps its own registry, which alone lists the examples', async () => {
    const { at } = await merged({ base, own: { [REGISTRY]: 'mine\n' }, ours });
    expect([REGISTRY, 'product/index.ts', 'app/(examples)/page.tsx'].map(at)).toEqual([
      'mine\n',
      emptied,
      'new\n',
    ]);
  });

  it('goes on running an example that it changed, and not our moved copy', async () => {
    const { project, at } = await merged({
      base,
      own: { 'server/examples/cars/feature.ts': mine },
      ours,
    });
    expect(git(project, 'diff', 'HEAD^', '--', 'server', 'app', 'product/examples')).toBe('');
    expect(at('product/index.ts')).toBe(emptied);
  });

  it('has no conflict over what the first remove-examples edited', async () => {
    const own = {
      'server/examples': null,
      'app/(examples)': null,
      'scripts/examples': null,
      [COMMAND]: null,
      [REGISTRY]: 'const registered = [];\n',
      [USAGE]: '  create: [],\n',
      [BENCH]: 'const all = {\n};\n',
      'README.md': `See the examples.\n${lines('readme')}mine\n`,
    };
    const { project, at } = await merged({ base, own, ours });
    expect(git(project, 'ls-files', 'product', 'server/examples', 'app/(examples)')).toBe(
      'product/index.ts',
    );
    expect(at('product/index.ts')).toBe(emptied);
    for (const path of [USAGE, BENCH, COMMAND]) expect(at(path)).toBe(ours[path]);
    expect(at('scripts/examples/tree.ts')).toBe('old\n');
    expect(at('README.md')).toMatch(/^Read .*mine\n$/s);
  });
});

describe('packages', () => {
  const base = fork(first, packages({ a: '^1.0.0', c: '^1.0.0', d: '^1.0.0', e: '^1.0.0' }));

  it('merge by key, in the lock file too', async () => {
    const product = { name: 'shop', version: '7.0.0' };
    const { at, text } = await merged({
      base,
      own: packages({ a: '^1.0.0', b: '^1.0.0', c: '^1.10.0', e: '^1.0.0' }, product),
      ours: packages({ a: '^2.0.0', bb: '^1.0.0', c: '^1.9.0', d: '^2.0.0' }, { version: '1.1.0' }),
    });
    const both = packages({ a: '^2.0.0', b: '^1.0.0', bb: '^1.0.0', c: '^1.10.0' }, product);
    for (const [path, json] of Object.entries(both)) expect(at(path)).toBe(json);
    expect(text).toContain('  a: ^1.0.0 → ^2.0.0\n  bb: none → ^1.0.0\n  e: ^1.0.0 → none\n');
    expect(text).toContain('Run `npm install`');
  });

  it('conflict on one line where both sides chose another major version', async () => {
    const own = packages({ a: '^3.0.0' }, { name: 'shop' });
    const { at, text } = await merged({
      base,
      own,
      ours: packages({ a: '^2.0.0' }, { version: '1.1.0' }),
      code: 1,
    });
    expect(text).toContain('Conflicts:\n  package.json: you and Gatehouse both changed it\n\n');
    expect(at('package.json').match(/^<.*^>/ms)[0]).toMatch(/^<.*\n.*\^3.*\n=+\n.*\^2.*\n>$/);
  });
});

describe('a model that both sides changed', () => {
  const FILE = 'prisma/schema/tenants.prisma';
  const ours = {
    [FILE]: `model Tenant {
  id      Int    @id
  name    String
  changes Int    @default(0)

  keys Key[]
}
`,
  };

  it.each([
    ['beside a field that we removed', '  cars Car[]\n  notes Note[]\n'],
    ['in place of it', '  notes Note[]\n'],
  ])('keeps the project’s fields, one of them %s', async (_, fields) => {
    const edit = (text) =>
      text
        .replace('  cars Car[]\n', fields)
        .replace('String\n', 'String\n  /// Paid.\n  plan String @default("a  b")\n');
    const { at } = await merged({ own: { [FILE]: edit }, ours });
    expect(at(FILE)).toBe(`model Tenant {
  id      Int    @id
  name    String
  /// Paid.
  plan    String @default("a  b")
  changes Int    @default(0)

  keys  Key[]
  notes Note[]
}
`);
  });

  it('conflicts when both added the same field differently', async () => {
    const { text } = await merged({
      own: { [FILE]: replace('String\n', 'String\n  changes Json\n') },
      ours,
      code: 1,
    });
    expect(text).toContain(`${FILE}: you and Gatehouse both changed it`);
  });
});

describe('migrations', () => {
  it('run on a database in use and on a new one, before the project’s own and without its removed examples', async () => {
    const project = fork(first, {
      ...NO_EXAMPLES,
      [migration('30_own')]: 'DROP TABLE "Car";\nCREATE TABLE "Note" (id int);\n',
    });
    const deploy = (url) =>
      migrate(url, projectWith(newPath(), {}, join(project, 'prisma/migrations')));
    const [used, fresh] = await Promise.all(
      [1, 2].map(() => createDatabase(process.env.DATABASE_URL)),
    );
    await deploy(used);

    const source = fork(first, {
      'prisma/schema/example-cars.prisma': (text) => `${text}model Wheel {\n}\n`,
      [migration('20_ours')]: `-- AlterTable
ALTER TABLE "Car" ADD COLUMN "vin" text DEFAULT 'a;b'; ALTER TABLE "Tenant" ADD COLUMN "plan" text;
CREATE TABLE "Wheel" (
  id int
);
CREATE INDEX "Car_vin_idx" ON "Car"("vin");
`,
    });
    expect((await upgrade(project, source)).text).toContain(
      '20_ours (dated before one of yours; without its statements about the removed examples)',
    );
    await Promise.all([used, fresh].map(deploy));

    expect((await historyAt(used)).applied).toEqual(['10_init', '30_own', '20_ours']);
    const columns = `SELECT table_name || '.' || column_name AS name FROM information_schema.columns
      WHERE table_schema = 'public' AND table_name <> '_prisma_migrations' ORDER BY 1`;
    for (const url of [used, fresh])
      expect((await sql(url, columns)).map(({ name }) => name)).toEqual([
        'Note.id',
        'Tenant.id',
        'Tenant.plan',
      ]);
  });

  it('are refused while they make what the project’s own have made', async () => {
    const make = 'CREATE TABLE "Group" (id int);\nALTER TABLE "Tenant" ADD COLUMN "plan" text;\n';
    const project = fork(first, { [migration('30_own')]: make });
    const [source, before] = [fork(first, { [migration('20_ours')]: make }), stateOf(project)];
    const { code, text } = await upgrade(project, source);
    expect(code).toBe(1);
    for (const name of ['Group', 'Tenant.plan'])
      expect(text).toContain(`${name}: made by ${migration('30_own')} and ${migration('20_ours')}`);
    expect(stateOf(project)).toEqual(before);

    // A later rename mends a database in use, but a new one would still make the table twice.
    const rename =
      'ALTER TABLE "Group" RENAME TO "Team";\nALTER TABLE "Tenant" RENAME COLUMN "plan" TO "tier";';
    expect((await upgrade(fork(project, { [migration('40_rename')]: rename }), source)).code).toBe(
      1,
    );
    commit(project, {
      [migration('30_own')]: make.replace('Group', 'Team').replace('plan', 'tier'),
    });
    expect((await upgrade(project, source)).code).toBe(0);
  });

  it('are split into statements outside comments, strings and function bodies', () => {
    const statements = ["-- a;\nSELECT ';''', \";\";", ' DO $x$ BEGIN; END $x$;', ' /* ; */'];
    expect(statementsOf(statements.join(''))).toEqual(statements);
  });

  it.each([
    ['DROP INDEX "Car_vin_idx";', true],
    ['UPDATE public."Car" SET id = 1;', true],
    ['ALTER TABLE "Cargo" ADD COLUMN "Car" int; -- ON "Car"', false],
    [`UPDATE "Tenant" SET name = 'FROM "Car"';`, false],
  ])('tell whether %s needs the table Car', (statement, isNeeded) => {
    expect(touches(statement, ['Car'])).toBe(isNeeded);
  });

  it('read a name without quotes as PostgreSQL does', () => {
    expect(effectsOf('create table if not exists Notes (id int)').made).toEqual(['notes']);
  });
});
