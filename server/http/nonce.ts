import 'server-only';
import { headers } from 'next/headers';

/** The listener puts the policy on the request too, which is where Next reads the nonce. */
export async function scriptNonce(): Promise<string | undefined> {
  return /'nonce-([^']+)'/.exec((await headers()).get('content-security-policy') ?? '')?.[1];
}
