import { rmSync } from 'node:fs';
import { expect, test } from '@playwright/test';
import { migrate } from '@/scripts/postgres/migrate';
import { type ScratchDatabase, scratchDatabase } from '@/scripts/postgres/scratch';
import { sql } from '@/test/databases';
import { startSmtp } from '@/test/servers';
import { TEST_SECRET } from '@/test/settings';
import { launch } from '../support/launch';
import { heading, link } from '../support/page';
import { blocksOf } from '../support/tutorial';
import { customer, FOUNDER } from './customer';
import { createProject, discardProject } from './project';
import { addFeature, expectExampleDataGone, removeExamples, storeExampleData } from './removal';
import { ACCENT, addSignupField, rebrand, withTallysRoles } from './tally';
import { whyNoProof } from './untouched';
import { NEWER_MIGRATION, NEWER_WORDS, newerGatehouse } from './upstream';

const reason = whyNoProof();
test.skip(Boolean(reason), reason);

// One story, each part of which builds on the last. The limit is only there to end a hang.
test.describe.configure({ mode: 'serial', timeout: 900_000 });

/** Of our own tests, some that a product's signup, models, routes and removed examples could break. */
const SAMPLE = [
  'server/flows/signup.test.ts',
  'server/access/guarded/read.test.ts',
  'test/real-product/doors.test.ts',
  'test/real-product/openapi.test.ts',
  'scripts/releases/releases.test.ts',
];

const NEED_A_LINK = ['/mailbox', '/setup'];

const stops = [];
let project: Awaited<ReturnType<typeof createProject>>;
let created: string;
let database: ScratchDatabase;

test.afterAll(async () => {
  for (const stop of stops.toReversed()) await stop();
  if (project) discardProject('tally');
});

test('the tutorial takes under 60 lines', () => {
  const files = Object.entries(blocksOf('docs/tutorial.md'));
  const code = files.flatMap(([path, text]) => (/\.(spec|test)\./.test(path) ? [] : text));
  const inTheDefinition = 2;
  expect(code.join('').match(/^.*\S.*$/gm).length + inTheDefinition).toBeLessThan(60);
});

test('a new project takes a name and roles of its own, and removes the examples', async () => {
  project = await createProject('tally');
  created = project.git('rev-parse', 'HEAD');
  // In the harder order: the examples still grant to roles that are gone.
  rebrand(project);
  await removeExamples(project);
});

test('it follows the tutorial and adds a signup field, and has changed no file of ours', async () => {
  const tests = Object.entries(blocksOf('docs/testing.md')).filter(([path]) => /notes/.test(path));
  for (const [path, code] of [...Object.entries(blocksOf('docs/tutorial.md')), ...tests])
    project.write({ [path]: withTallysRoles(code) });
  addFeature(project, 'notesFeature', './notes/feature');
  await project.gatehouse('migration', 'add_notes');
  addSignupField(project);
  await project.node('node_modules/@biomejs/biome/bin/biome', 'check', '--write', 'product', 'app');
  project.commit('Add notes, and ask for the company');

  const files = (kinds) =>
    project
      .git('diff', '--name-only', '--no-renames', `--diff-filter=${kinds}`, created)
      .split('\n');
  expect(files('ad')).toEqual(['product/index.ts']);
  expect(files('D').filter((file) => !/\/(\(?examples\)?\/|example-)/.test(file))).toEqual([
    'public/icon.svg',
  ]);
});

test('it upgrades across changed core files and an earlier migration, with no conflict', async () => {
  // A database in use, which has run the product's migrations before ours arrives.
  database = await scratchDatabase();
  stops.push(database.remove);
  await storeExampleData(database.url);
  await migrate(database.url, project.path);
  await expectExampleDataGone(database.url);

  const upstream = newerGatehouse(project, 'upstream');
  stops.push(() => rmSync(upstream.path, { recursive: true }));
  const before = project.git('rev-parse', 'HEAD');
  await project.gatehouse('upgrade', upstream.path);

  expect(project.git('status', '--porcelain')).toBe('');
  const changed = upstream.git('diff', '--name-only', 'HEAD^').split('\n');
  const ours = changed.filter((file) => !file.startsWith('product/'));
  expect(project.git('diff', '--name-only', before).split('\n')).toEqual([
    '.gatehouse.json',
    ...ours,
  ]);
  for (const file of ours) expect(project.read(file)).toBe(upstream.read(file));
  expect(project.git('ls-files', 'prisma/migrations/*.sql').split('\n').slice(-3)).toEqual(
    [NEWER_MIGRATION, '_remove_examples', '_add_notes'].map(expect.stringContaining),
  );
});

test('it stores the field, and says Gatehouse on no page and in no mail', async ({ page }) => {
  await project.gatehouse('build');
  const smtp = await startSmtp();
  stops.push(smtp.stop);
  const settings = { DATABASE_URL: database.url, SMTP_URL: smtp.url, AUTH_SECRET: TEST_SECRET };
  const app = await launch(settings, [], 'start', project.path);
  stops.push(app.stop);
  expect(app.exitCode(), app.output + app.errors).toBeNull();

  const expectTally = (text, where) => {
    expect.soft(text.match(/.{0,60}gatehouse.{0,60}/gi), where).toBeNull();
    expect.soft(text.includes('Tally'), `${where} names Tally`).toBe(true);
  };
  const see = async () => expectTally(await page.content(), page.url());
  const visit = async (path, status = 200) => {
    const response = await page.goto(new URL(path, app.url).href);
    expect.soft(response.status(), path).toBe(status);
    await expect(heading(page), path).toBeVisible();
    await see();
  };

  for (const path of ['/', '/recover', '/sign-up', '/sign-in']) await visit(path);
  await expect(page.getByText(NEWER_WORDS)).toBeAttached();
  await expect(page.locator('link[rel=icon]')).toHaveAttribute('href', '/tally.svg');
  await expect(page.locator('img').first()).toHaveAttribute('src', '/tally.svg');
  await expect(page.locator('[type=submit]').first()).toHaveCSS(
    'background-color',
    'rgb(10, 107, 74)',
  );

  const founder = customer(page, app.url, smtp);
  await founder.signUp(see);
  const [user] = await sql(database.url, 'SELECT * FROM "User" WHERE email = $1', [FOUNDER]);
  expect(user.attributes.signup).toEqual({ company: 'Studio Ltd' });
  await expect(link(page, 'Notes').first()).toBeVisible();
  const invitation = await founder.invite();
  const uri = await founder.authenticatorUri();
  expect(uri.searchParams.get('issuer')).toBe('Tally');
  expectTally(uri.href, 'The authenticator');

  await visit('/platform', 403);
  await visit('/no/such/page', 404);
  await sql(database.url, `INSERT INTO "PlatformRole" VALUES ($1, 'operator')`, [user.id]);
  for (const path of pagesOf(project, user)) await visit(path);
  await visit(invitation);
  await visit(/http\S+\/mailbox\S+/.exec(app.output)[0]);
  await visit('/t/studio/roles');
  await expect(page.getByRole('main')).toContainText('Reviewer');
  await expect(page.getByRole('main')).not.toContainText(/Viewer|Author|Editor|Mechanic/);
  const { info } = await (await page.request.get(`${app.url}/api/openapi.json`)).json();
  expectTally(JSON.stringify(info), 'The OpenAPI document');

  await page.context().clearCookies();
  await visit(invitation);
  await founder.recoverPassword();
  for (const { headerLines, subject, from, text, html } of smtp.received) {
    expectTally([...headerLines.map(({ line }) => line), subject, text, html].join('\n'), subject);
    expect(from.value[0].name).toBe('Tally');
  }
  expect(smtp.received.find(({ subject }) => /^Join/.test(subject)).html).toContain(ACCENT);
  await app.stop();
});

test('its lint, types and migrations check, and its tests and ours pass', async () => {
  await project.gatehouse('check');
  const own = await project.gatehouse('test', '--product', '--browser');
  // Its own two, and our two checks of a product.
  expect(own).toMatch(/Test Files +4 passed \(4\)/);
  expect(own).toMatch(/product\/notes\/notes\.spec\.ts.*\n +\d+ passed/s);

  const ours = await project.node('node_modules/vitest/vitest.mjs', 'run', ...SAMPLE);
  expect(ours).toContain(`Test Files  ${SAMPLE.length} passed (${SAMPLE.length})`);
  expect(project.git('status', '--porcelain')).toBe('');
});

/** Every page in app/, so that a new one is covered too. It leaves out those of a stored record. */
function pagesOf({ git }, user) {
  const values = [
    [/\[(tenant|slug)\]/, 'studio'],
    [/\[userId\]|(?<=users\/)\[id\]/, user.id],
    [/(?<=roles\/)\[id\]$/, 'reader'],
    [/\[flow\]/, 'change-password'],
  ];
  return git('ls-files', 'app/*/page.tsx')
    .split('\n')
    .map((file) => file.replace(/^app|\/\(\w+\)|\/page\.tsx$/g, ''))
    .map((path) => values.reduce((filled, value) => filled.replace(...value), path))
    .filter((path) => !path.includes('[') && !NEED_A_LINK.includes(path));
}
