import { execFile } from 'node:child_process';
import {
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, expect, it } from 'vitest';
import { prisma } from '../bootstrap/children.js';
import { nextMigration } from '../commands/migration';
import { composeSchema } from './compose';

const scratch = mkdtempSync(join(tmpdir(), 'gatehouse-compose-'));
afterAll(() => rmSync(scratch, { recursive: true }));

const CORE = `generator client {
  provider = "prisma-client"
  output   = "../never"
}
datasource db {
  provider = "postgresql"
}
model Tenant {
  id      String @id
  entries String @default("} model Note {")
  members Member[]
}
model Member {
  tenantId String
  userId   String
  tenant   Tenant @relation(fields: [tenantId], references: [id])
  @@id([tenantId, userId])
}
model User {
  id String @id
}
`;

const model = (name, ...lines) =>
  `model ${name} {\n${['id String @id', ...lines].map((line) => `  ${line}\n`).join('')}}\n`;
const key = (name, type, relation = '', more = '') =>
  `${name} ${type} @relation(${relation}fields: [${name}Id], references: [id]) ${more}\n  ${name}Id String`;
const TENANT = key('tenant', 'Tenant');

function project(files) {
  const root = mkdtempSync(join(scratch, 'project-'));
  const [schema, output] = [join(root, 'schema'), join(root, 'composed')];
  for (const [name, text] of Object.entries({ 'core.prisma': CORE, ...files })) {
    mkdirSync(dirname(join(schema, name)), { recursive: true });
    writeFileSync(join(schema, name), text);
  }
  return { root, schema, output };
}

/** Each added line, after the name of its model. */
function addedIn(folder) {
  const texts = readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.prisma'))
    .map((name) => readFileSync(join(folder, name), 'utf8'));
  return texts
    .flatMap((text) => [...text.matchAll(/^model (\w+) \{.*?^\}/gms)])
    .flatMap(([body, name]) =>
      [...body.matchAll(/^ {2}(.*)\r(?!\n)/gm)].map(([, line]) => `${name}.${line}`),
    )
    .sort();
}

it('adds the opposite of each kind of relation, and Prisma generates a client from the result', async () => {
  const paths = project({
    'notes.prisma': model(
      'Note',
      TENANT,
      key('author', 'User', '"wrote", '),
      'editor User @relation(fields: [editorId], references: [id], map: "fk", name: "edited")',
      'editorId String',
      key('parent', 'Note', '"thread", '),
      'watchers User[] @relation("watching")',
      'member Member @relation(fields: [tenantId, authorId], references: [tenantId, userId])',
      '// old Tenant @relation("old", fields: [tenantId], references: [id]) }',
    ),
    'deep/er/windows.prisma': [
      model('Profile', `${key('user', 'User')} @unique`),
      model('Category', '/// Whose it is.', '/// @opposite(topics)', '/// More.', TENANT),
      model('Box', key('tenant', 'Tenant', '', '/// @opposite(crates)'), 'users User[]'),
    ]
      .join('')
      .replaceAll('\n', '\r\n'),
    'more.prisma': [
      `/*\n${model('Gone', TENANT)}*/\n`,
      model('Entry', TENANT),
      model('Topic', TENANT),
      model('Legacy', TENANT, '@@ignore'),
      model(
        'Seat',
        'tenantId String',
        'userId String',
        'member Member @relation(fields: [tenantId, userId], references: [tenantId, userId])',
        '@@unique([tenantId(sort: Desc), userId], name: "seat")',
      ),
    ].join(''),
  });
  const [extra, client] = [join(paths.root, 'test.prisma'), join(paths.root, 'client')];
  writeFileSync(extra, model('Address', TENANT));

  expect(addedIn(composeSchema({ ...paths, extra: [extra], client }))).toEqual([
    'Member.notes Note[]',
    'Member.seat Seat?',
    'Note.notesAsParent Note[] @relation("thread")',
    'Tenant.addresses Address[]',
    'Tenant.crates Box[]',
    'Tenant.entriesAsTenant Entry[]',
    'Tenant.legacies Legacy[] @ignore',
    'Tenant.notes Note[]',
    'Tenant.topics Category[]',
    'Tenant.topicsAsTenant Topic[]',
    'User.boxes Box[]',
    'User.notesAsAuthor Note[] @relation("wrote")',
    'User.notesAsEditor Note[] @relation("edited")',
    'User.notesAsWatchers Note[] @relation("watching")',
    'User.profile Profile?',
  ]);
  await prisma(['generate', `--schema=${paths.output}`]);
  expect(readFileSync(join(client, 'models', 'Tenant.ts'), 'utf8')).toContain('crates?:');
  expect(readFileSync(join(paths.schema, 'core.prisma'), 'utf8')).toBe(CORE);
});

it('leaves an opposite that was written by hand, and makes no join table of one that is misnamed', () => {
  const core = CORE.replace('members Member[]', '$&\n  memos Note[]');
  for (const field of [TENANT, key('tenant', 'Tenant', '"named", ')]) {
    const added = addedIn(
      composeSchema(project({ 'core.prisma': core, 'notes.prisma': model('Note', field) })),
    );
    expect(added).toEqual(
      field === TENANT ? [] : ['Tenant.notesAsTenant Note[] @relation("named")'],
    );
  }
});

it('has Prisma report a mistake at the line of the file that it is in', async () => {
  const paths = project({
    'notes.prisma': model('Note', TENANT, 'title Strin'),
    'tags.prisma':
      model('Tag') + model('Label', key('tag', 'Tag')) + model('Badge', 'colour Colour'),
  });
  const { output } = await prisma(['validate', `--schema=${composeSchema(paths)}`]).catch((e) => e);
  if (process.platform !== 'win32') expect(output).toContain('/schema/notes.prisma:5');
  expect(output).toContain('tags.prisma:11');
});

it.each([
  [model('User'), /User is defined twice, at .*core\.prisma:19 and at .*own\.prisma:1\./],
  [
    'enum Member {\n  a\n}\n',
    /Member is defined twice, at .*core\.prisma:13 and at .*own\.prisma:1/,
  ],
  [
    model('Note', key('author', 'User'), key('editor', 'User')),
    /own\.prisma:3: Note\.author is one of several relations to User.*@relation\("NoteAuthor"/,
  ],
  [model('Note', key('parent', 'Note')), /own\.prisma:3: Note\.parent refers to its own model/],
  [
    model('Note', '/// @opposite(members)', TENANT),
    /own\.prisma:4: Tenant\.members is taken by .*core\.prisma:11/,
  ],
  [model('Note', '/// @opposite(my notes)', TENANT), /own\.prisma:4: @opposite takes a field name/],
])('refuses with the place and the cure, and writes nothing: %#', (text, message) => {
  const paths = project({ 'own.prisma': text });
  expect(() => composeSchema(paths)).toThrow(message);
  expect(existsSync(paths.output)).toBe(false);
});

it('never composes over the schema itself', () => {
  const { root, schema } = project({});
  for (const output of [root, schema, join(schema, 'inside')])
    expect(() => composeSchema({ schema, output })).toThrow('overlaps the schema');
});

it('writes nothing when it is current, and follows a file that changes or goes', () => {
  const paths = project({ 'notes.prisma': model('Note', TENANT) });
  const stamps = () =>
    ['..', '.', 'core.prisma', 'notes.prisma'].map((name) => {
      const { ino, ctimeNs } = lstatSync(join(paths.output, name), { bigint: true });
      return [ino, ctimeNs];
    });
  composeSchema(paths);
  const before = stamps();
  composeSchema(paths);
  expect(stamps()).toEqual(before);

  writeFileSync(join(paths.schema, 'notes.prisma'), model('Memo', TENANT));
  expect(addedIn(composeSchema(paths))).toEqual(['Tenant.memos Memo[]']);
  rmSync(join(paths.schema, 'notes.prisma'));
  expect(addedIn(composeSchema(paths))).toEqual([]);
  expect(readdirSync(paths.output)).toEqual(['core.prisma']);

  // What was a link is now replaced, and not written through.
  writeFileSync(join(paths.schema, 'notes.prisma'), model('Note', TENANT));
  expect(addedIn(composeSchema(paths))).toEqual(['Tenant.notes Note[]']);
  expect(readFileSync(join(paths.schema, 'core.prisma'), 'utf8')).toBe(CORE);
});

it('gives each of several processes that compose at once the whole schema', async () => {
  const names = Array.from({ length: 40 }, (_, index) => `Note${index}`);
  const paths = project(
    Object.fromEntries(names.map((name) => [`${name}/own.prisma`, model(name, TENANT)])),
  );
  const script = `
    import { readFileSync } from 'node:fs';
    import { composeSchema } from './scripts/schema/compose.ts';
    const paths = ${JSON.stringify(paths)};
    for (let round = 0; round < 15; round++) {
      const folder = composeSchema({ ...paths, output: paths.output + round });
      for (const name of ${JSON.stringify(names)}) {
        const [core, own] = ['core', name + '/own'].map((one) => readFileSync(folder + '/' + one + '.prisma', 'utf8'));
        if (!core.includes(name + '[]') || !own.endsWith('}\\n')) throw new Error(name);
      }
    }`;
  const args = ['--import=tsx', '--input-type=module', '--eval', script];
  await Promise.all([1, 2, 3].map(() => promisify(execFile)(process.execPath, args)));
  expect(readdirSync(paths.root).filter((name) => !/^(schema|composed\d+)$/.test(name))).toEqual(
    [],
  );
});

it('names a migration so that it runs last, whatever the clock says', () => {
  const known = ['20300101000000_z', '20200101000000_a'];
  expect(nextMigration('a', known, new Date('2031-02-03T04:05:06Z'))).toBe('20310203040506_a');
  for (const now of ['2030-01-01T00:00:00Z', '2025-01-01T00:00:00Z'])
    expect(nextMigration('a', known, new Date(now))).toBe('20300101000001_a');
  expect(() => nextMigration('a', [...known, 'by_hand'], new Date())).toThrow('migrations/by_hand');
});
