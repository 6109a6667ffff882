import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, it, onTestFinished, vi } from 'vitest';
import { createAuthedFetch } from './authed-fetch';

const pair = (number) => ({ accessToken: `access${number}`, refreshToken: `refresh${number}` });

function gate() {
  const made = {};
  made.opened = new Promise((resolve) => Object.assign(made, { open: resolve }));
  return made;
}

/** A client whose access token has expired. The server awaits `before[path]`, and echoes the body. */
async function connect(options) {
  const server = { current: 1, refreshes: [], before: {}, refusal: undefined, nextRefusals: [] };
  const listener = createServer(async (request, response) => {
    const body = await text(request);
    const isRefresh = request.url === '/api/auth/refresh';
    const isKnown = request.headers.authorization === `Bearer access${server.current}`;
    if (isRefresh) server.refreshes.push(JSON.parse(body).refreshToken);
    await server.before[request.url];
    const refusal = isRefresh && (server.nextRefusals.shift() ?? server.refusal);

    if (!isRefresh) response.writeHead(isKnown && request.url !== '/never' ? 200 : 401).end(body);
    else if (refusal === 'hang-up') response.destroy();
    else if (refusal) response.writeHead(refusal).end('{"code":"a_code"}');
    else response.end(JSON.stringify(pair(server.current)));
  });
  await once(listener.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void listener.close().closeAllConnections());

  const origin = `http://127.0.0.1:${listener.address().port}`;
  return { server, origin, api: createAuthedFetch({ origin, tokens: pair(0), ...options }) };
}

const statuses = async (pending) => (await Promise.all(pending)).map(({ status }) => status);

it('refreshes once for many 401s, and sends each request again with its body', async () => {
  const onRefresh = vi.fn();
  const { api, server } = await connect({ onRefresh });
  const bodies = Array.from({ length: 50 }, (_, index) => `Body ${index}`);
  const responses = await Promise.all(bodies.map((body) => api('/a', { method: 'POST', body })));

  expect(await statuses(responses)).toEqual(bodies.map(() => 200));
  expect(await Promise.all(responses.map((one) => one.text()))).toEqual(bodies);
  expect(server.refreshes).toEqual(['refresh0']);
  expect(onRefresh.mock.calls).toEqual([[pair(1)]]);
});

it('does not refresh for a 401 that comes late, and does for the next expiry', async () => {
  const { api, server } = await connect();
  const slow = gate();
  server.before['/slow'] = slow.opened;
  const late = api('/slow');
  await api('/a');
  slow.open();
  expect(await statuses([late])).toEqual([200]);

  server.current = 2;
  expect(await statuses([api('/a'), api('/b')])).toEqual([200, 200]);
  expect(server.refreshes).toEqual(['refresh0', 'refresh1']);
});

it('passes on a second 401, and does not loop', async () => {
  const { api, server } = await connect();
  expect(await statuses([api('/never')])).toEqual([401]);
  expect(server.refreshes).toHaveLength(1);
});

it('signs out once when the refresh is refused, and tries no more', async () => {
  const onSignOut = vi.fn();
  const { api, server } = await connect({ onSignOut });
  server.refusal = 401;
  expect(await statuses([api('/a'), api('/b')])).toEqual([401, 401]);
  expect(await statuses([api('/c')])).toEqual([401]);
  expect([onSignOut.mock.calls, server.refreshes]).toEqual([[['a_code']], ['refresh0']]);
});

it('keeps the tokens through an outage', async () => {
  const onSignOut = vi.fn();
  const { api, server } = await connect({ onSignOut });
  server.refusal = 503;
  expect(await statuses([api('/a'), api('/b')])).toEqual([503, 503]);
  server.refusal = 'hang-up';
  await expect(api('/a')).rejects.toThrow('fetch failed');

  server.refusal = undefined;
  expect(await statuses([api('/a')])).toEqual([200]);
  expect(onSignOut).not.toHaveBeenCalled();
});

it.each(['hang-up', 504])('tries again at once when the answer is lost (%s)', async (loss) => {
  const { api, server } = await connect();
  server.nextRefusals = [loss];
  expect([await statuses([api('/a')]), server.refreshes]).toEqual([
    [200],
    ['refresh0', 'refresh0'],
  ]);
});

it("lets one caller abort without ending the others' refresh", async () => {
  const { api, server } = await connect();
  const [refresh, controller] = [gate(), new AbortController()];
  server.before['/api/auth/refresh'] = refresh.opened;
  const aborted = api('/a', { signal: controller.signal });
  await vi.waitUntil(() => server.refreshes.length > 0, { timeout: 10_000 });
  const other = api('/b');

  controller.abort();
  await expect(aborted).rejects.toMatchObject({ name: 'AbortError' });
  refresh.open();
  expect([await statuses([other]), server.refreshes]).toEqual([[200], ['refresh0']]);
});

it('sends the token to no other origin', async () => {
  const send = vi.fn();
  const { api, origin } = await connect({ fetch: send });
  for (const url of [
    'https://other.test/a',
    '//other.test',
    new Request(origin.replace('http', 'https')),
  ]) {
    await expect(api(url)).rejects.toThrow('goes nowhere else');
  }
  expect(send).not.toHaveBeenCalled();
});
