import { randomBytes } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { product } from '../product/definition';
import { settings } from '../settings';

const CSP = 'content-security-policy';

// No Cross-Origin-Opener-Policy: an app that opens our sign-in in a popup would lose hold of it.
const ALWAYS = new Map([
  ['cross-origin-resource-policy', 'same-origin'],
  ['permissions-policy', 'camera=(), geolocation=(), microphone=()'],
  ['referrer-policy', 'same-origin'],
  ['x-content-type-options', 'nosniff'],
  ['x-frame-options', 'DENY'],
]);

const { 'style-src': STYLES = [], ...OTHERS } = product.contentSources;

/** A directive of its own takes the place of `default-src`, so each names the app's origin again. */
const ADDED = Object.entries(OTHERS).map(([name, sources = []]) =>
  [name, "'self'", ...sources].join(' '),
);

export function setSecurityHeaders(
  { headers, url }: IncomingMessage,
  response: ServerResponse,
): void {
  response.setHeaders(ALWAYS);
  // A mail program shows it from another origin.
  if (product.mail.logo && url === product.mail.logo)
    response.setHeader('cross-origin-resource-policy', 'cross-origin');
  if (settings().appUrl.protocol === 'https:')
    response.setHeader('strict-transport-security', 'max-age=31536000; includeSubDomains');

  // Next reads the nonce from the request's copy, and puts it on its own scripts.
  headers[CSP] = contentPolicy(`'nonce-${randomBytes(16).toString('base64')}'`);
  response.setHeader(CSP, headers[CSP]);
}

/** No `form-action`: browsers hold redirects to it, and forms here lead on to providers and apps. */
function contentPolicy(nonce: string): string {
  const isHotReloading = process.env.NODE_ENV === 'development';
  return [
    "default-src 'self'",
    `script-src ${nonce} 'strict-dynamic'${isHotReloading ? " 'unsafe-eval'" : ''}`,
    ["style-src 'self'", isHotReloading ? "'unsafe-inline'" : nonce, ...STYLES].join(' '),
    ...ADDED,
    // React renders `style` props as attributes.
    "style-src-attr 'unsafe-inline'",
    "object-src 'none'",
    "base-uri 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
}
