import { posix } from 'node:path';
import { expect } from '@playwright/test';
import { ROOT } from '@/scripts/bootstrap/checkout.js';
import { sql } from '@/test/databases';
import { folderAt } from './project';

const MODEL =
  /\.(document|project|projectMember|car|part)\.(find|create|update|upsert|delete|count|group)|(FROM|INTO|UPDATE|JOIN) "(Document|Project|ProjectMember|Car|Part)"/;

/** They hold imports and SQL as text, which nothing runs in a project without the examples. */
const ONLY_QUOTE = [
  'test/samples.ts',
  'scripts/samples.test.ts',
  'scripts/bootstrap/upgrade/merge.test.ts',
];

// In pieces, or the command would take this file for one that needs the examples.
const [FLEET, PART, DOCUMENT] = [`../${'examples'}/fleet/models`, 'part', 'Document'];

const ownFeature = (resource) => `import { defineFeature } from '@/gatehouse/product';

export const tickets = defineFeature({
  resources: { ticket: { actions: ['read'], attributes: {} } },
  permissions: { reader: [{ action: 'read', resource: '${resource}' }] },
});
`;

/** Adds a feature that needs the examples, is refused, mends the feature and removes them. */
export async function removeExamples(project) {
  const { git } = project;
  const remove = () => project.attempt('scripts/run.js', 'remove-examples');
  addFeature(project, 'tickets', './tickets/feature');
  project.write({
    'product/tickets/feature.ts': ownFeature('car'),
    'product/tickets/link.ts': `export { cars } from '${FLEET}';\ndb().${PART}.count();\n`,
  });
  project.commit('Add a feature that needs the examples');

  const refusal = await remove();
  expect(refusal).toMatchObject({ code: 1 });
  for (const line of [
    `product/tickets/link.ts imports ${FLEET}`,
    'product/tickets/link.ts queries the model part',
    'reader: There is no resource "car"',
  ])
    expect(refusal.output).toContain(line);
  expect(git('status', '--porcelain')).toBe('');

  project.write({ 'product/tickets/feature.ts': ownFeature('ticket') });
  project.remove('product/tickets/link.ts');
  expect(await remove()).toEqual({
    code: 0,
    output: expect.stringMatching(/WITH THEIR DATA.*npm uninstall @casl\/prisma/s),
  });
  expect(project.read('product/index.ts')).toContain('features: [tickets]');
  project.commit('Remove the examples');
  expectNoTrace(project);

  expect(await remove()).toEqual({ code: 0, output: expect.stringContaining('nothing to remove') });
  expect(git('status', '--porcelain')).toBe('');
}

export function addFeature(project, name, path) {
  project.replace('product/index.ts', 'features: [', `$&${name}, `);
  project.replace('product/index.ts', /^/, `import { ${name} } from '${path}';\n`);
}

function expectNoTrace(project) {
  const all = project.git('ls-files', '-z').split('\0');
  const isTooling = (file) => file.startsWith('scripts/') || file === '.env.example';
  expect(all.filter((file) => /example/.test(file) && !isTooling(file))).toEqual([
    expect.stringMatching(/_remove_examples.migration\.sql$/),
  ]);
  const files = all
    .filter((file) => /\.(tsx?|js|md)$/.test(file) && !ONLY_QUOTE.includes(file))
    .map((file) => [file, project.read(file)]);
  expect(files.flatMap(([file, text]) => danglingIn(project, file, text))).toEqual([]);
  expect(
    files
      .filter(([file, text]) => !file.endsWith('.md') && MODEL.test(text.replace(/^ *\* .*/gm, '')))
      .map(([file]) => file),
  ).toEqual([]);
}

/** Tests are not type-checked, so this follows every file's imports and links. */
function danglingIn(project, file, text) {
  const isIn = (folder, path) => ['', '.ts', '.tsx'].some((end) => folder.has(path + end));
  const targets = file.endsWith('.md')
    ? text.matchAll(/\]\(([\w./-]+\.md)/g)
    : text.matchAll(/(?:from |import\()'((?:\.|@\/)[^']*)'/g);
  return [...targets]
    .map(([, name]) =>
      name.startsWith('@/') ? name.slice(2) : posix.join(posix.dirname(file), name),
    )
    .filter((path) => isIn(folderAt(ROOT), path) && !isIn(project, path))
    .filter((path) => !path.includes('generated'))
    .map((path) => `${file}: ${path}`);
}

/** A workspace that has used the examples, in a database from before their removal. */
export async function storeExampleData(url) {
  const permissions = ['car', 'member'].map((resource) => ({ action: 'read', resource }));
  const role = JSON.stringify({ id: 'clerk', name: 'Clerk', permissions });
  await sql(url, `INSERT INTO "Tenant" (id, slug, name) VALUES ('old', 'old', 'Old')`);
  await sql(
    url,
    `INSERT INTO "${DOCUMENT}" (id, "tenantId", title, content, "updatedAt")
    VALUES ('old', 'old', 'Old', '', now())`,
  );
  await sql(
    url,
    `INSERT INTO "PolicyDefinition" (owner, kind, id, "tenantSlug", body, "updatedAt")
    VALUES ('old', 'roles', 'clerk', 'old', $1, now())`,
    [role],
  );
}

export async function expectExampleDataGone(url) {
  await expect(sql(url, `SELECT FROM "${DOCUMENT}"`)).rejects.toThrow('does not exist');
  expect(
    await sql(url, `SELECT body::json -> 'permissions' AS all FROM "PolicyDefinition"`),
  ).toEqual([{ all: [{ action: 'read', resource: 'member' }] }]);
}
