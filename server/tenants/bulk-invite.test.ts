import iconv from 'iconv-lite';
import { beforeAll, describe, expect, it } from 'vitest';
import { addDelegate, administered, roleOf, save } from '@/test/console';
import { actorIn, newEmail } from '@/test/factories';
import { messagesTo } from '@/test/flows';
import { db } from '../database/client';
import { inviteInBulk } from './bulk-invite';

const CLEAN =
  'email,role\nfirst@example.test,Prüfer €\nsecond@example.test,"Editor, Author"\nthird@example.test,\n';
const utf8 = (text) => Buffer.from(text);
const verdicts = ({ rows }) =>
  rows.map(({ email, outcome, message, detail }) => [email, outcome, message ?? detail]);

describe('a file as spreadsheets save it', () => {
  let actor = null;
  beforeAll(async () => {
    ({ actor } = await administered());
    await save(actor, 'roles', roleOf('checker', [], { name: 'Prüfer €' }));
  });
  const separated = (by) => CLEAN.replace(/,(?! )/g, by);

  it.each([
    ['clean', utf8(CLEAN)],
    ['with a BOM and CRLF', utf8(`\uFEFF${CLEAN.replaceAll('\n', '\r\n')}`)],
    ['with CR alone', utf8(CLEAN.replaceAll('\n', '\r'))],
    ['in UTF-16 with tabs', iconv.encode(separated('\t'), 'utf-16le', { addBOM: true })],
    ['in big-endian UTF-16', iconv.encode(CLEAN, 'utf-16be')],
    ['in Windows-1252 with semicolons', iconv.encode(separated(';'), 'windows-1252')],
    [
      'with a title and blank rows',
      utf8(`Staff, "March\n,\n\n${CLEAN.replaceAll('\n', '\n,\n\n')}`),
    ],
    ['with a title that reads like a column', utf8(`Email addresses,\n\n${CLEAN}`)],
    ['with an address in its title', utf8(`Emails\nExported by boss@example.test\n${CLEAN}`)],
    ['with a second header', utf8(CLEAN.replace('\n', '\nEmail address,Access level\n'))],
    [
      'with its header padded to the last column',
      utf8(CLEAN.replace('\n', `${','.repeat(16_382)}\n`)),
    ],
    ['with a million blank rows below', utf8(CLEAN + ',\n'.repeat(2 ** 20))],
    ["with Excel's sep line", utf8(`sep=;\n${separated(';')}`)],
    ['in capitals', utf8(CLEAN.toUpperCase())],
    ['decomposed', utf8(CLEAN.normalize('NFD'))],
    ['without a header', utf8(CLEAN.replace('email,role\n', ''))],
  ])('reads the same %s', async (_how, bytes) => {
    expect(verdicts(await inviteInBulk(actor, bytes, { preview: 'true' }))).toEqual([
      ['first@example.test', 'add', 'Prüfer €'],
      ['second@example.test', 'add', 'Editor, Author'],
      ['third@example.test', 'add', 'No role'],
    ]);
  });

  it.each([
    ['', 'no rows'],
    ['PK\x03\x04', 'workbook'],
    ['email\n"open@example.test\nnext@example.test', 'never closed'],
    ['email,e-mail\na@example.test,b@example.test', 'two columns'],
    [`email\n${'a@example.test\n'.repeat(10_001)}`, 'at most 10,000 rows'],
  ])('refuses file %# as a whole, and says why', async (text, message) => {
    await expect(inviteInBulk(actor, utf8(text), {})).rejects.toThrow(message);
  });
});

it('names the fault of each row by its line, and invites the rest', async () => {
  const { tenant, viewer } = await administered();
  const delegate = await actorIn(tenant, await addDelegate(tenant));
  const good = newEmail();
  const rows = [
    'email,role',
    `${good},Viewer`,
    '',
    'nobody,',
    'b@example.test,Vewer',
    'c@example.test,Admin',
    `${viewer.email},`,
    `${good},viewer`,
  ];

  const report = await inviteInBulk(delegate, utf8(rows.join('\n')), {});
  expect(report.rows.map(({ line, outcome, message }) => [line, outcome, message])).toEqual([
    [2, 'add', undefined],
    [4, 'error', 'This is not an email address.'],
    [5, 'error', 'There is no role “Vewer”. Did you mean "Viewer"?'],
    [6, 'error', 'You cannot offer a role that allows more than yours.'],
    [7, 'skip', 'Already a member.'],
    [8, 'skip', 'Same as line 2.'],
  ]);
  expect(await db().invitation.findMany({ where: { tenantId: tenant.id } })).toMatchObject([
    { email: good, roles: ['viewer'] },
  ]);
});

it('sends nothing for a preview, and one message however often it is run, also at once', async () => {
  const [{ actor }, email] = [await administered(), newEmail()];
  await inviteInBulk(actor, utf8(email), { preview: 'true' });
  expect(await messagesTo(email)).toEqual([]);
  await Promise.all([1, 2, 3].map(() => inviteInBulk(actor, utf8(email), {})));
  expect(await messagesTo(email)).toHaveLength(1);
});

it('invites 10,000', { tags: 'slow', timeout: 300_000 }, async () => {
  const { tenant, actor } = await administered();
  const rows = Array.from({ length: 10_000 }, (_, n) => `many${n}@example.test`);
  await inviteInBulk(actor, utf8(['email', ...rows].join('\n')), { role: 'viewer' });
  expect(
    await db().invitation.count({ where: { tenantId: tenant.id, roles: { equals: ['viewer'] } } }),
  ).toBe(10_000);
});

it.each([
  ['blank rows between', `email\n${',\n'.repeat(50_000)}a@example.test`, 'at most 10,000 rows'],
  ['cells', `a@example.test${','.repeat(1_000_000)}b`, 'at most 1,000,000 cells'],
])('refuses a file with too many %s', async (_what, text, message) => {
  await expect(inviteInBulk((await administered()).actor, utf8(text), {})).rejects.toThrow(message);
});

it("takes the chosen role by its id, and guesses at no cell that is one role's id and another's name", async () => {
  const { actor } = await administered();
  await save(actor, 'roles', roleOf('manager', [], { name: 'Trainee' }));
  await save(actor, 'roles', roleOf('manager-2', [], { name: 'Manager' }));
  const file = utf8(
    `a@example.test\nb@example.test,manager\nc@example.test;${'admin,'.repeat(200)}`,
  );

  expect(verdicts(await inviteInBulk(actor, file, { role: 'manager', preview: 'true' }))).toEqual([
    ['a@example.test', 'add', 'Trainee'],
    ['b@example.test', 'error', expect.stringContaining('could mean “Trainee” or “Manager”')],
    ['c@example.test', 'error', expect.stringContaining('at most 1,000 characters')],
  ]);
});
