import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { AUTHZEN_PATHS } from '@/lib/authzen';
import { ROOT } from '@/scripts/bootstrap/checkout.js';
import { expectProblem, signIn } from './support/api';
import { expect, test } from './support/gatehouse';
import { heading } from './support/page';

test('every answer has the security headers, and only static files may be cached', async ({
  request,
  team,
}) => {
  await signIn(request, team.admin);
  const paths = ['/sign-in', '/nothing', '/%', '/account', team.home, `${team.api}/members`];
  const nonces = new Set();
  for (const path of paths) {
    const headers = (await request.get(path, { maxRedirects: 0 })).headers();
    expect(headers, path).toMatchObject({
      'cache-control': expect.stringContaining('no-store'),
      'content-security-policy': expect.stringContaining("frame-ancestors 'none'"),
      'referrer-policy': 'same-origin',
      'x-content-type-options': 'nosniff',
      'x-frame-options': 'DENY',
      'x-request-id': expect.stringMatching(/^[\da-f-]{36}$/),
    });
    expect(headers).not.toHaveProperty('strict-transport-security');
    nonces.add(
      /script-src 'nonce-(\S{24})' 'strict-dynamic';/.exec(headers['content-security-policy'])[1],
    );
  }
  expect(nonces.size).toBe(paths.length);

  const navigation = await request.get(team.home, { headers: { rsc: '1' } });
  expect(navigation.headers()['cache-control']).toContain('no-store');
  const [script] = /\/_next\/static\/[^"]+\.js/.exec(await (await request.get('/account')).text());
  expect((await request.get(script)).headers()['cache-control']).toContain('immutable');
});

test('a script that slips into a page does not run, even with a nonce that the client chose', async ({
  context,
}) => {
  // Not the `page` fixture, which fails on whatever the policy blocks.
  const page = await context.newPage();
  await page.route('**/sign-in', async (route) => {
    const headers = { 'content-security-policy': "script-src 'nonce-chosen'" };
    const response = await route.fetch({ headers });
    const html = await response.text();
    expect(html).not.toContain('chosen');
    const slipped = `<script nonce="chosen">window.ran = 1</script><img src="/x" onerror="window.ran = 2">`;
    await route.fulfill({ response, body: html.replace('</body>', `${slipped}</body>`) });
  });
  await page.goto('/sign-in', { waitUntil: 'networkidle' });
  expect(await page.evaluate(() => [window.ran, 'next' in window])).toEqual([undefined, true]);
});

test('a form over 1 MiB is refused, and a body that nobody reads is cut off', async ({
  request,
  baseURL,
}) => {
  const multipart = { identifier: 'x'.repeat(2 ** 20) };
  await expectProblem(request.post('/sign-in', { multipart }), 413, 'body_too_large');

  const socket = connect(Number(new URL(baseURL).port), '127.0.0.1').on('error', () => {});
  socket.write(
    'POST /api/nothing HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\n',
  );
  const endless = setInterval(() => socket.write('1\r\nx\r\n'), 100);
  expect(String(await once(socket, 'data'))).toMatch(/^HTTP\/1.1 404/);
  await expect.poll(() => socket.destroyed).toBe(true);
  clearInterval(endless);
});

test('a request’s id comes back, also with a refusal', async ({ request }) => {
  for (const path of [...Object.values(AUTHZEN_PATHS), '/api/nothing', '/%']) {
    const response = await request.post(path, { headers: { 'x-request-id': 'r-1' } });
    expect([response.ok(), response.headers()['x-request-id']]).toEqual([false, 'r-1']);
  }
});

test('metrics are off without a key', async ({ request }) => {
  await expectProblem(request.get('/api/metrics'), 401, 'unauthenticated');
});

test('the sign-in page ships under 50 kB of gzipped script beyond what every Next page does', async ({
  page,
}) => {
  const manifest = JSON.parse(readFileSync(join(ROOT, '.next', 'build-manifest.json'), 'utf8'));
  const sizes = [];
  page.on('response', (response) => {
    const isNexts = manifest.rootMainFiles.some((file) => response.url().includes(file));
    if (response.request().resourceType() === 'script' && !isNexts)
      sizes.push(response.body().then((body) => gzipSync(body).length));
  });
  await page.goto('/sign-in', { waitUntil: 'networkidle' });
  await expect(heading(page)).toHaveText('Sign in to Gatehouse');
  const bytes = (await Promise.all(sizes)).reduce((sum, size) => sum + size);
  console.log(`The sign-in page adds ${bytes} bytes.`);
  expect(bytes).toBeLessThan(50_000);
});
