import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { callRoute } from './kit/routes';

export { callRoute, clientWith, findRoute, routeFiles } from './kit/routes';
// Tests from before next/headers was replaced for all of them mock it with `nextHeaders`.
export { inRequest, nextHeaders } from './next/request';

/** The app's route handlers on a loopback port. */
export async function serveRoutes() {
  const server = createServer(async (incoming, outgoing) => {
    const { method, url, headers } = incoming;
    const body = method === 'GET' ? undefined : await buffer(incoming);
    const response = await callRoute(url, { method, headers, body });
    outgoing.writeHead(response.status, Object.fromEntries(response.headers));
    outgoing.end(await response.text());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    stop: () => void server.close().closeAllConnections(),
  };
}
