import { expect, test } from '@playwright/test';
import { blocksOf } from '../support/tutorial';
import { createProject, discardProject } from './project';
import { whyNoProof } from './untouched';

const reason = whyNoProof();
test.skip(Boolean(reason), reason);

/** What `npm run migration` wrote for it then, which sorts before migrations that we added since. */
const MIGRATION = {
  'prisma/migrations/20261224170000_add_notes/migration.sql': `
CREATE TABLE "Note" (
    "id" TEXT NOT NULL, "tenantId" TEXT NOT NULL, "ownerId" TEXT NOT NULL, "text" TEXT NOT NULL,
    CONSTRAINT "Note_pkey" PRIMARY KEY ("id")
);
CREATE INDEX "Note_tenantId_id_idx" ON "Note"("tenantId", "id");
ALTER TABLE "Note" ADD CONSTRAINT "Note_tenantId_fkey" FOREIGN KEY ("tenantId")
    REFERENCES "Tenant"("id") ON DELETE CASCADE ON UPDATE CASCADE;
`,
};

/** Its registry lists the examples, as product/index.ts does, and its policy has no sign-in by mail. */
const OWN_FILES_COUNT = `import { expect, test } from './support/fixtures';

test('its registry and its policy count', async ({ page, team, signInAs }) => {
  await page.goto('/sign-in');
  await expect(page.getByText('Forgot your password?')).toBeVisible();
  await expect(page.getByText('Send me a sign-in link')).toHaveCount(0);
  await signInAs('author');
  await page.goto(team.home + '/documents');
  for (const name of ['Documents', 'Notes'])
    await expect(page.getByRole('navigation').getByRole('link', { name })).toHaveCount(1);
});
`;

test.afterAll(() => reason || discardProject('released'));

test('a project that followed the released tutorial builds and works unchanged', async () => {
  // Only there to end a hang.
  test.setTimeout(900_000);
  const project = await createProject('released');
  project.write({ ...blocksOf('e2e/proof/released.md'), ...MIGRATION });
  project.replace('prisma/schema/tenants.prisma', /^model Tenant \{$/m, '$&\n  notes Note[]');
  project.write({ 'e2e/notes-too.spec.ts': OWN_FILES_COUNT });
  project.commit('Follow the released tutorial');

  // The build checks its types too.
  await project.gatehouse('build');
  const output = await project.node(
    'node_modules/@playwright/test/cli.js',
    'test',
    'e2e/notes',
    '--workers=1',
  );
  expect(output).toContain('2 passed');
  expect(project.git('status', '--porcelain')).toBe('');
});
