import { Problem } from '../problem';
import { settings } from '../settings';

const LOOPBACK_ALIASES = ['localhost', '127.0.0.1', '[::1]'];

/** `APP_URL`, and in local mode the other names of this machine on the same port. */
export function isOwnOrigin(origin: string): boolean {
  const { appUrl, mode } = settings();
  if (origin === appUrl.origin) return true;
  const port = appUrl.port && `:${appUrl.port}`;
  return (
    mode === 'local' &&
    LOOPBACK_ALIASES.some((name) => origin === `${appUrl.protocol}//${name}${port}`)
  );
}

/**
 * Browsers send `Origin` or `Sec-Fetch-Site` with every request that can change something.
 * One with neither comes from a program, which has nobody else's cookie to misuse.
 */
export function isCrossSite(headers: Pick<Headers, 'get'>): boolean {
  const origin = headers.get('origin');
  if (origin !== null) return !isOwnOrigin(origin);
  return !['same-origin', 'none', null].includes(headers.get('sec-fetch-site'));
}

export function changesState(method: string | undefined): boolean {
  return method !== 'GET' && method !== 'HEAD' && method !== 'OPTIONS';
}

export function crossSiteRefusal(): Problem {
  const { origin } = settings().appUrl;
  return new Problem('cross_site_request', `This request must come from a page of ${origin}.`);
}
