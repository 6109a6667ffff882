import { settings } from '../settings';

export type Purpose =
  | 'session'
  | 'impersonation'
  | 'browser'
  | 'news'
  | `device-${'seen' | 'trusted'}`
  | `${'flow' | 'trip'}-${string}`;

/** Browsers share cookies between ports, so two local apps would sign each other out. */
export function cookieName(purpose: Purpose, appUrl: URL = settings().appUrl): string {
  const { port } = appUrl;
  return `${isHttps(appUrl) ? '__Host-' : ''}gatehouse-${purpose}${port && `-${port}`}`;
}

export function isHttps(appUrl: URL = settings().appUrl): boolean {
  return appUrl.protocol === 'https:';
}
