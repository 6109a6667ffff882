import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { printedBy, useSettings } from '@/test/commands';
import { createDatabase, sql } from '@/test/databases';
import { temporaryFolder } from '@/test/helpers';
import { startSmtp } from '@/test/servers';
import { TEST_SECRET } from '@/test/settings';
import { freePort } from '../launch/ports';
import settings from './settings';

const { DATABASE_URL } = process.env;

async function smtpServer() {
  const smtp = await startSmtp();
  onTestFinished(smtp.stop);
  return smtp;
}

function check(given) {
  useSettings(given);
  return printedBy(settings);
}

it('warns about a careless production, and prints no secret', async () => {
  const smtp = await smtpServer();
  const { text, failure } = await check({
    ...{ APP_URL: 'http://app.example.test', AUTH_SECRET: TEST_SECRET },
    ...{ DATABASE_URL, SMTP_URL: smtp.url },
  });
  expect([failure, smtp.received]).toEqual([undefined, []]);
  expect(text).toMatch(/production mode.*\nSet: APP_URL, DATABASE_URL, SMTP_URL, AUTH_SECRET\n/);
  expect(text).toMatch(/✓ PostgreSQL.*no migration pending.*✓ SMTP at.*! APP_URL.*! TRUSTED/s);
  for (const secret of [TEST_SECRET, new URL(DATABASE_URL).password, 'p%40ss', 'p@ss'])
    expect(text).not.toContain(secret);
});

it('fails with every service that refuses or does not answer', async () => {
  const { text, failure } = await check({
    DATABASE_URL: Object.assign(new URL(DATABASE_URL), { password: 'hunter2' }).href,
    REDIS_URL: `redis://:hunter2@127.0.0.1:${await freePort()}`,
    SMTP_URL: (await smtpServer()).url.replace('p%40ss', 'hunter2'),
  });
  expect(text).toMatch(/✗ The database .* refused.*\n✗ Redis.*\n✗ SMTP.*EAUTH/);
  expect(text).not.toContain('hunter2');
  expect(failure.message).toMatch(/^Found 3 faults/);
});

it('applies no migration, and makes no data folder', async () => {
  const [url, DATA_DIR] = [await createDatabase(DATABASE_URL), join(temporaryFolder(), 'data')];
  expect((await check({ DATABASE_URL: url, DATA_DIR })).text).toMatch(/! .*applies \d+ migrations/);
  expect((await check({ DATA_DIR })).text).toContain('holds no database yet');
  expect(await sql(url, `SELECT FROM pg_tables WHERE schemaname = 'public'`)).toEqual([]);
  expect(existsSync(DATA_DIR)).toBe(false);
});

it('names a bad setting', async () => {
  expect((await check({ PORT: 'eighty' })).failure.message).toMatch(/^PORT must be/);
});
