import { settings } from '../settings';

export type Purpose =
  | 'session'
  | 'impersonation'
  | 'browser'
  | 'news'
  | `device-${'seen' | 'trusted'}`
  | `${'flow' | 'trip'}-${string}`;

/** Browsers share cookies between ports, so two local apps would sign each other out. */
export function cookieName(purpose: Purpose): string {
  const { port } = settings().appUrl;
  return `${isHttps() ? '__Host-' : ''}gatehouse-${purpose}${port && `-${port}`}`;
}

export function isHttps(): boolean {
  return settings().appUrl.protocol === 'https:';
}
