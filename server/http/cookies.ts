import 'server-only';
import { cookies } from 'next/headers';
import { settings } from '../settings';

type Purpose = 'session' | 'impersonation' | `device-${'seen' | 'trusted'}` | `flow-${string}`;

export async function readCookie(purpose: Purpose): Promise<string | undefined> {
  return (await cookies()).get(nameOf(purpose))?.value;
}

/** Without `expires`, it lasts until the browser closes. */
export async function writeCookie(purpose: Purpose, value: string, expires?: Date): Promise<void> {
  const options = { httpOnly: true, sameSite: 'lax', secure: isHttps(), path: '/' } as const;
  (await cookies()).set(nameOf(purpose), value, { ...options, expires });
}

export async function clearCookie(purpose: Purpose): Promise<void> {
  if ((await readCookie(purpose)) !== undefined) await writeCookie(purpose, '', new Date(0));
}

/** Browsers share cookies between ports, so two local apps would sign each other out. */
function nameOf(purpose: Purpose): string {
  const { port } = settings().appUrl;
  return `${isHttps() ? '__Host-' : ''}gatehouse-${purpose}${port && `-${port}`}`;
}

function isHttps(): boolean {
  return settings().appUrl.protocol === 'https:';
}
