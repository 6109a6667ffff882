import { once } from 'node:events';
import { createServer } from 'node:net';
import { freePort } from '@/scripts/launch/ports';
import { createDatabase } from '@/test/databases';
import { bearer, signIn } from './support/api';
import { migratedDatabase } from './support/databases';
import { expect, test } from './support/gatehouse';

const demoAdmin = (app) => ({
  email: 'admin@acme.test',
  password: /^Demo password: (.+)$/m.exec(app.output)[1],
});

function expectRefusal(app, line) {
  expect(app.errors.trimEnd().split('\n')).toEqual([expect.stringMatching(line)]);
  expect(app.exitCode()).toBe(1);
}

/** Takes connections, and never says a word. */
async function silentServer() {
  const server = createServer((socket) => socket.on('error', () => {}).unref()).unref();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return String(server.address().port);
}

test('a start after kill -9 has lost nothing, and repeats no work', async ({ start, request }) => {
  const first = await start();
  expect(first.output).toContain(`running at ${first.url}`);
  expect(first.output).toContain('Applying migrations');
  const admin = await bearer(request, demoAdmin(first), { url: first.url });
  const [api, data] = [`${first.url}/api/t/acme`, { name: 'Kept', permissions: ['read:member'] }];
  const { secret, ...saved } = await (
    await request.post(`${api}/api-keys`, { ...admin, data })
  ).json();
  await first.stop('SIGKILL');

  const second = await start({ PORT: first.port });
  expect(second.output).not.toMatch(/Installing|Generating|Applying|Building/);
  expect(demoAdmin(second)).toEqual(demoAdmin(first));
  const listed = async (path, caller) =>
    (await (await request.get(`${api}/${path}`, caller)).json()).items;
  expect(await listed('api-keys', admin)).toEqual([saved]);
  expect(await listed('members', { headers: { authorization: `Bearer ${secret}` } })).toHaveLength(
    4,
  );
});

test('two data folders run side by side, but one is never shared', async ({ start, request }) => {
  const apps = [await start({ DATA_DIR: 'one' }), await start({ DATA_DIR: 'two' })];
  expect(demoAdmin(apps[0])).not.toEqual(demoAdmin(apps[1]));
  for (const app of apps) await signIn(request, demoAdmin(app), { url: app.url });
  for (const { url } of apps)
    expect((await request.get(`${url}/api/auth/session`)).status()).toBe(200);

  expectRefusal(
    await start({ DATA_DIR: 'one' }),
    /^Another Gatehouse is using .*set another DATA_DIR/,
  );
});

test('a port in use', async ({ start }) => {
  const PORT = await silentServer();
  expectRefusal(await start({ PORT }), `^Port ${PORT} is in use\\. .*set PORT`);
});

test('a bad setting', async ({ start }) => {
  expectRefusal(await start({ PORT: 'eighty' }), /^PORT must be a whole number/);
});

test('production without its settings', async ({ start }) => {
  const app = await start({ APP_URL: 'https://app.example.test' });
  expectRefusal(app, /production: set DATABASE_URL, AUTH_SECRET, SMTP_URL\.$/);
});

test('too old a Node', async ({ start }) => {
  const pretend = `Object.defineProperty(process.versions, 'node', { value: '20.18.3' })`;
  const app = await start({}, [`--import=data:text/javascript,${pretend}`]);
  expectRefusal(app, /^Node 20\.18\.3 is too old.* Install Node 20\.19/);
});

for (const [how, port] of [
  ['is not there', freePort],
  ['stays silent', silentServer],
]) {
  test(`a database that ${how}`, async ({ start }) => {
    const host = `127.0.0.1:${await port()}`;
    const app = await start({ DATABASE_URL: `postgresql://user:hunter2@${host}/app` });
    expectRefusal(app, `^The database at ${host} does not answer .* correct DATABASE_URL`);
    expect(app.output + app.errors).not.toContain('hunter2');
  });
}

test('a wrong database password', async ({ start }) => {
  const url = Object.assign(new URL(process.env.DATABASE_URL), { password: 'wrong' });
  expectRefusal(await start({ DATABASE_URL: url.href }), /refused: .* Check the user and password/);
});

test('a database that is not in UTF-8', async ({ start }) => {
  const options = `TEMPLATE template0 ENCODING 'LATIN1' LOCALE_PROVIDER libc LOCALE 'C'`;
  const DATABASE_URL = await createDatabase(process.env.DATABASE_URL, options);
  expectRefusal(await start({ DATABASE_URL }), /^The database is not in UTF-8/);
});

test('`npm run dev` offers hot reload on every loopback name', async ({ start, page }) => {
  // The first request compiles the page.
  test.slow();
  const { port } = await start({ DATABASE_URL: await migratedDatabase() }, [], 'dev');
  for (const host of ['localhost', '127.0.0.1']) {
    const heard = page
      .waitForEvent('websocket', { timeout: 0 })
      .then((socket) => socket.waitForEvent('framereceived'));
    await page.goto(`http://${host}:${port}/sign-in`);
    expect(JSON.parse((await heard).payload)).toHaveProperty('type');
  }
});
