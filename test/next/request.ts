import { AsyncLocalStorage } from 'node:async_hooks';

/** A browser's cookies, by name. */
export type Jar = Map<string, string>;

type Exchange = { request: Request; jar: Jar };

const exchange = new AsyncLocalStorage<Exchange>();

/** Runs `work` as in a request of the browser whose cookies are in `jar`. */
export function inRequest<Result>(
  jar: Jar,
  work: () => Result,
  request: Request = new Request('http://localhost/'),
): Result {
  return exchange.run({ request, jar }, work);
}

function current(): Exchange {
  const found = exchange.getStore();
  if (found) return found;
  throw new Error(
    'Headers and cookies exist only in a request. Call this through apiAs or submitAs.',
  );
}

/** What next/headers has. The real ones exist only inside a request that Next serves. */
export const nextHeaders = {
  headers: async () => current().request.headers,
  cookies: async () => {
    const { jar } = current();
    return {
      get: (name: string) => (jar.get(name) ? { name, value: jar.get(name) } : undefined),
      getAll: () => [...jar].map(([name, value]) => ({ name, value })),
      has: (name: string) => Boolean(jar.get(name)),
      set: (name: string, value: string) => jar.set(name, value),
      delete: (name: string) => jar.delete(name),
    };
  },
};
