import type { Tokens } from './flow';

export type AuthedFetchOptions = {
  /** The app's address. Relative URLs start here, and the token is sent nowhere else. */
  origin: string;
  tokens: Tokens;
  /** Keep each new pair: the refresh token before it is spent. Requests wait for this. */
  onRefresh?(tokens: Tokens): unknown;
  /** Called once, when the session is over. `code` is the problem's, such as `invalid_token`. */
  onSignOut?(code: string): unknown;
  fetch?: typeof fetch;
};

/** Short enough to try again within the grace, if the answer was lost. */
const REFRESH_TIMEOUT_MS = 10_000;

const LOST_BY_A_PROXY = [502, 504];

/**
 * A `fetch` that sends the access token. After a 401 it refreshes, once for all the requests that
 * got one, and sends each again, once. If the refresh fails but is not refused, they get its
 * failure and the tokens are kept.
 *
 * @example
 * const api = createAuthedFetch({ origin: 'https://app.example.com', tokens, onRefresh: save });
 * const response = await api('/api/t/acme/documents');
 */
export function createAuthedFetch(options: AuthedFetchOptions): typeof fetch {
  const { origin } = new URL(options.origin);
  const { onRefresh, onSignOut, fetch: send = fetch } = options;
  let { tokens } = options;
  let isSignedOut = false;
  /** The latest refresh. It gives the response to pass on, if it failed without being refused. */
  let renewal: Promise<Response | undefined> | undefined;
  let isRenewing = false;

  function askForTokens(): Promise<Response> {
    return send(`${origin}/api/auth/refresh`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ refreshToken: tokens.refreshToken }),
      redirect: 'error',
      signal: AbortSignal.timeout(REFRESH_TIMEOUT_MS),
    });
  }

  async function renew(): Promise<Response | undefined> {
    isRenewing = true;
    try {
      // A lost answer may have spent the token, and only within the grace is it good for another try.
      const first = await askForTokens().catch(() => undefined);
      const response =
        first && !LOST_BY_A_PROXY.includes(first.status) ? first : await askForTokens();
      if (response.ok) {
        tokens = await tokensIn(response);
        await onRefresh?.(tokens);
      } else if (response.status === 401) {
        isSignedOut = true;
        await onSignOut?.((await response.json().catch(() => null))?.code ?? 'invalid_token');
      } else return new Response(await response.blob(), response);
    } finally {
      isRenewing = false;
    }
  }

  function authorized(request: Request): Promise<Response> {
    request.headers.set('authorization', `Bearer ${tokens.accessToken}`);
    return send(request);
  }

  return async (input, init) => {
    const request = new Request(input instanceof Request ? input : new URL(input, origin), init);
    if (new URL(request.url).origin !== origin) {
      throw new TypeError(`This fetch holds a token for ${origin}, and goes nowhere else.`);
    }

    const settled = isRenewing ? undefined : renewal;
    const response = await authorized(request.clone());
    if (response.status !== 401 || isSignedOut) return response;

    // A refresh that overlapped this request answers for it too, however late its 401 came.
    if (renewal === settled) renewal = renew();
    const failure = await unlessAborted(request.signal, renewal);
    if (isSignedOut) return response;
    await response.body?.cancel();
    return failure?.clone() ?? authorized(request);
  };
}

async function tokensIn(response: Response): Promise<Tokens> {
  const body = await response.json();
  if (typeof body?.accessToken === 'string' && typeof body.refreshToken === 'string') return body;
  throw new TypeError('The answer to a refresh holds no tokens.');
}

/** One caller's abort ends its own wait, not the refresh that others share. */
function unlessAborted<Value>(signal: AbortSignal, pending: Value): Promise<Awaited<Value>> {
  return new Promise((resolve, reject) => {
    Promise.resolve(pending).then(resolve, reject);
    if (signal.aborted) reject(signal.reason);
    signal.addEventListener('abort', () => reject(signal.reason), { once: true });
  });
}
