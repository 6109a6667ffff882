import { join, sep } from 'node:path';
import { inject } from 'vitest';
import { inRequest, type Jar } from '../next/request';
import { issueSession } from './sessions';

declare module 'vitest' {
  interface ProvidedContext {
    /** The `route.ts` files of the app under test, from the project's root. */
    routes: string[];
  }
}

type Route = { file: string; path: string };

/** Each route file's path as Next reads it, a fixed segment before one that varies. */
export const routeFiles: Route[] = inject('routes')
  .map((file) => ({
    file: join(process.cwd(), file).replaceAll(sep, '/'),
    path: file.replace(/^.*?\bapp(?=\/)|\/\([^/]+\)(?=\/)|\/route\.\w+$/g, ''),
  }))
  .sort((one, other) => (one.path.replaceAll('[', '~') < other.path.replaceAll('[', '~') ? -1 : 1));

export function findRoute(pathname: string): (Route & { params: object }) | undefined {
  for (const { file, path } of routeFiles) {
    const pattern = path
      .replace(/\/\[\[\.\.\.(\w+)\]\]/, '(?:/(?<$1_>.+))?')
      .replace(/\[\.\.\.(\w+)\]/, '(?<$1_>.+)')
      .replace(/\[(\w+)\]/g, '(?<$1>[^/]+)');
    const match = new RegExp(`^${pattern}$`).exec(pathname);
    if (!match) continue;
    const params = Object.entries(match.groups ?? {}).map(([name, value]) =>
      name.endsWith('_')
        ? [name.slice(0, -1), value?.split('/').map(decodeURIComponent)]
        : [name, decodeURIComponent(value)],
    );
    return { file, path, params: Object.fromEntries(params) };
  }
}

/** `fetch`, answered by the app's own route handlers. */
export async function callRoute(
  url: string | URL,
  { jar = new Map(), ...init }: RequestInit & { jar?: Jar } = {},
): Promise<Response> {
  const request = new Request(new URL(url, 'http://localhost:3000'), init);
  const { pathname } = new URL(request.url);
  const route = findRoute(pathname);
  if (!route) throw new Error(`No route.ts in app/ serves ${pathname}.`);
  const handler = (await import(route.file))[request.method];
  if (!handler) return new Response(null, { status: 405 });
  return inRequest(jar, () => handler(request, { params: Promise.resolve(route.params) }), request);
}

/** Sends a route such as `POST /api/t/acme/notes`, and reads its answer as JSON. */
export type ApiClient = <Body = Record<string, unknown>>(
  route: string,
  json?: unknown,
  headers?: Record<string, string>,
) => Promise<{ status: number; body: Body; headers: Headers }>;

/** `token` is an access token or an API key. `prefix` goes before each path. */
export function clientWith(token?: string, prefix = ''): ApiClient {
  return async (route, json, headers) => {
    const [method, path] = route.split(' ');
    if (path === undefined) throw new Error(`Name the method too, as in "GET ${route}".`);
    const response = await callRoute(prefix + path, {
      method,
      body: json ? JSON.stringify(json) : undefined,
      headers: {
        'content-type': 'application/json',
        ...(token && { authorization: `Bearer ${token}` }),
        ...headers,
      },
    });
    const text = await response.text();
    return {
      status: response.status,
      body: text ? JSON.parse(text) : undefined,
      headers: response.headers,
    };
  };
}

export async function apiAs(user: { id: string }, prefix = ''): Promise<ApiClient> {
  return clientWith((await issueSession(user, 'token')).tokens?.accessToken, prefix);
}
