import { equal } from 'node:assert/strict';
import { once } from 'node:events';
import { Agent, type IncomingMessage, request } from 'node:http';
import { text } from 'node:stream/consumers';

export const PASSWORD = 'lantern pebble orchard tide';

/** A browser, with an address of its own behind the proxy that the benchmark stands in for. */
export type Visitor = { url: string; email: string; address: string; cookies: string[] };

// Not `fetch`, whose own millisecond would count as the server's.
const agent = new Agent({ keepAlive: true });

export async function call(
  { url, address, cookies }: Visitor,
  path: string,
  body?: object,
): Promise<{ response: IncomingMessage; answer: Record<string, unknown> }> {
  const headers = { 'x-forwarded-for': address, cookie: cookies.join('; ') };
  const sent = request(url + path, { agent, headers, method: body ? 'POST' : 'GET' }).end(
    JSON.stringify(body),
  );
  const [response] = (await once(sent, 'response')) as [IncomingMessage];
  return { response, answer: JSON.parse(await text(response)) };
}

/** Opens the form. What it gives sends it, and gives the cookies that were set. */
export async function openForm(visitor: Visitor): Promise<() => Promise<string[]>> {
  const { token } = (await call(visitor, '/api/auth/flow', { flow: 'login' })).answer;
  return async () => {
    const input = { identifier: visitor.email, password: PASSWORD };
    const { response, answer } = await call(visitor, '/api/auth/flow', { token, input });
    equal(answer.status, 'done', JSON.stringify(answer));
    return response.headers['set-cookie']?.map((cookie) => cookie.replace(/;.*/, '')) ?? [];
  };
}
