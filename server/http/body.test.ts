import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { Readable } from 'node:stream';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { callRoute } from '@/test/routes';
import { MAX_BODY_BYTES, readJson } from './body';
import { createListener } from './listener';

const read = (body) => readJson(new Request('http://localhost/', { method: 'POST', body }));

it.each([
  ['{"a":[1,{"note":"x\\u0000"}]}', 'note must not contain a NUL character.'],
  ['{"a":["x","\\u0000"]}', '1 must not contain a NUL character.'],
  [`{"a":${'['.repeat(100_000)}${']'.repeat(100_000)}}`, 'The body must nest at most 200 levels.'],
  ['[0]', 'The body must be a JSON object.'],
])('refuses body %# and names the cause', async (body, message) => {
  await expect(read(body)).rejects.toMatchObject({ status: 400, message });
});

it.each([
  ['/api/auth/flow', 'application/json'],
  ['/api/auth/refresh', 'application/json'],
  ['/api/oauth/token', 'application/x-www-form-urlencoded'],
])('takes no more than 64 KiB from a stranger at %s', async (path, type) => {
  const post = (length) =>
    callRoute(path, {
      method: 'POST',
      body: '{}'.padEnd(length),
      headers: { 'content-type': type },
    });
  const refused = await post(64 * 1024 + 1);
  expect([refused.status, await refused.text()]).toEqual([413, expect.stringContaining('64 KiB')]);
  expect((await post(64 * 1024)).status).toBeLessThan(413);
});

describe('on one connection', () => {
  /** The listener, before a handler that reads a body as Next's do. Gives the statuses so far. */
  async function connection() {
    const server = createServer(
      createListener(async (incoming, outgoing) => {
        const init = { method: 'POST', body: incoming, duplex: 'half' };
        const reading = readJson(new Request('http://localhost/', init));
        const status = await reading.then(
          () => 200,
          (error) => (incoming.url === '/page' ? 500 : error.status),
        );
        outgoing.writeHead(status).end();
      }),
    );
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const socket = connect(server.address().port, '127.0.0.1');
    onTestFinished(() => void server.close().closeAllConnections());
    let answers = '';
    socket.on('data', (text) => {
      answers += text;
    });
    return async (path, length) => {
      const [before, body] = [answers.length, '{}'.padEnd(length)];
      const chunks = body
        .match(/.{1,16000}/g)
        .map((part) => `${part.length.toString(16)}\r\n${part}\r\n`);
      const head = `POST ${path} HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\n`;
      await once(
        Readable.from([head, ...chunks, '0\r\n\r\n']).on('data', (part) => socket.write(part)),
        'end',
      );
      return vi.waitUntil(() => Number(/HTTP\/1.1 (\d+)/.exec(answers.slice(before))?.[1]), 4000);
    };
  }

  it.each(['/api/things', '/page'])('answers the request after a 413 from %s', async (path) => {
    const post = await connection();
    expect(await post(path, 3 * MAX_BODY_BYTES)).toBe(413);
    expect(await post(path, MAX_BODY_BYTES)).toBe(200);
  });
});
