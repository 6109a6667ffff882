import { sql } from '@/test/databases';
import { PASSWORD } from '@/test/factories';
import { startSmtp } from '@/test/servers';
import { TEST_SECRET } from '@/test/settings';
import { migratedDatabase } from './support/databases';
import { NEW_PASSWORD, see, send } from './support/forms';
import { expect, test } from './support/gatehouse';
import { heading } from './support/page';

const ASK = { 'Email, username or phone': 'viewer@acme.test' };

test('a recovery outlasts an outage of the mail server and a crash of the app', async ({
  start,
  page,
}) => {
  const [smtp, DATABASE_URL] = [await startSmtp(), await migratedDatabase()];
  const settings = {
    DATABASE_URL,
    SMTP_URL: smtp.url,
    AUTH_SECRET: TEST_SECRET,
    DEMO_PASSWORD: PASSWORD,
  };
  await smtp.stop();
  const app = await start(settings);
  await page.goto(`${app.url}/recover`);
  await send(page, 'Continue', ASK);
  await expect(heading(page)).toHaveText('Enter your code');

  // Between two tries, so that the test need not wait for a lease to end.
  const paused = `SELECT FROM "Message" WHERE attempts > 1 AND "dueAt" - now() BETWEEN '1 s' AND '1 min'`;
  await expect
    .poll(() => sql(DATABASE_URL, paused), { intervals: [100], timeout: 60_000 })
    .toHaveLength(1);
  await app.stop('SIGKILL');
  await smtp.start();
  await start({ ...settings, PORT: app.port });

  await expect.poll(() => smtp.received, { timeout: 70_000 }).toHaveLength(1);
  const [{ text, html }] = smtp.received;
  const [code] = /^\d{6}$/m.exec(text);
  expect(html).toContain(`href="${app.url}/recover?link=`);
  expect(app.output).toContain('failed on try 2');
  expect(app.output).not.toContain('link=');
  await page.reload();
  await send(page, 'Continue', { Code: code });
  await send(page, 'Save password', { 'New password': NEW_PASSWORD });
  await expect(page).toHaveURL(`${app.url}/t/acme`);
  await smtp.stop();
});

test('the mailbox opens by the link that the start prints, and its links work', async ({
  start,
  page,
}) => {
  const app = await start({ DATABASE_URL: await migratedDatabase() });
  await page.goto(`${app.url}/sign-in`);
  await send(page, 'Send me a sign-in link', ASK);
  await expect(heading(page)).toHaveText('Enter your code');
  expect((await page.goto(`${app.url}/mailbox?key=guess`)).status()).toBe(404);

  const message = page.getByRole('list', { name: 'Messages' }).getByRole('link');
  await expect
    .poll(() => page.goto(/http\S+mailbox\S+/.exec(app.output)[0]).then(() => message.count()))
    .toBe(1);
  await see(page, 'Mailbox');
  await message.click();
  await send(page, 'Continue');
  await expect(page).toHaveURL(`${app.url}/t/acme`);
});
