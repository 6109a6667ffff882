import { EncryptJWT, jwtDecrypt } from 'jose';
import { type Ring, settings } from '../settings';
import { DECRYPTION, ENCRYPTION, keysFor, withAnyKey } from './keys';

export type Seal<Content> = {
  seal(content: Content, expiresAt?: Date): Promise<string>;
  /** Null for anything expired, altered, or sealed for another purpose. */
  open(sealed: string): Promise<Content | null>;
  /** For what never expires: the same under the current key, or null unless an earlier key sealed it. */
  renew(sealed: string): Promise<string | null>;
};

/** Authenticated encryption under a key of the purpose's own, derived from `AUTH_SECRET`. */
export function sealFor<Content>(purpose: string): Seal<Content> {
  let known: { secrets: Ring<string>; keys: Promise<Ring<CryptoKey>> } | undefined;

  /** Deriving and importing them takes longer than using them. */
  function keys(): Promise<Ring<CryptoKey>> {
    const secrets = settings().authSecrets;
    if (known?.secrets !== secrets) known = { secrets, keys: imported(keysFor(purpose, secrets)) };
    return known.keys;
  }

  async function seal(content: Content, expiresAt?: Date): Promise<string> {
    const token = new EncryptJWT({ content }).setProtectedHeader(ENCRYPTION);
    return (expiresAt ? token.setExpirationTime(expiresAt) : token).encrypt((await keys())[0]);
  }

  function open(sealed: string, ring: Ring<CryptoKey>): Promise<Content | null> {
    return withAnyKey(ring, async (key) => {
      const { payload } = await jwtDecrypt<{ content: Content }>(sealed, key, DECRYPTION);
      return payload.content;
    });
  }

  async function renew(sealed: string): Promise<string | null> {
    const ring = await keys();
    const content = (await open(sealed, [ring[0]])) === null ? await open(sealed, ring) : null;
    return content === null ? null : seal(content);
  }

  return { seal, open: async (sealed) => open(sealed, await keys()), renew };
}

async function imported([current, ...previous]: Ring<Uint8Array>): Promise<Ring<CryptoKey>> {
  const one = (key: Uint8Array): Promise<CryptoKey> =>
    crypto.subtle.importKey('raw', new Uint8Array(key), 'AES-GCM', false, ['encrypt', 'decrypt']);
  return [await one(current), ...(await Promise.all(previous.map(one)))];
}
