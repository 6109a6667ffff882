import { Agent, request } from 'node:http';

/** The status is 0 when no answer came. */
export type Answer = { status: number; text: string };

/** A body that is not text is sent as JSON. */
export type Send = (route: string, body?: object | string) => Promise<Answer>;

// Not `fetch`, whose own millisecond would count as the server's.
const agent = new Agent({ keepAlive: true });

export function senderTo(url: string, given: Record<string, string> = {}): Send {
  const headers = { 'content-type': 'application/json', ...given };
  return (route, body) =>
    new Promise((resolve) => {
      const [method, path = ''] = route.split(' ');
      request(url + path, { agent, headers, method }, (response) => {
        const chunks: Buffer[] = [];
        response.on('data', (chunk: Buffer) => chunks.push(chunk));
        response.on('close', () =>
          resolve({ status: response.statusCode ?? 0, text: Buffer.concat(chunks).toString() }),
        );
      })
        .on('error', ({ message }) => resolve({ status: 0, text: message }))
        .end(typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body));
    });
}
