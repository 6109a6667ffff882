import { EncryptJWT, jwtDecrypt } from 'jose';
import { settings } from '../settings';
import { DECRYPTION, ENCRYPTION, keysFor, type Ring, withAnyKey } from './keys';

export type Seal<Content> = {
  seal(content: Content, expiresAt?: Date): Promise<string>;
  /** Null for anything expired, altered, or sealed for another purpose. */
  open(sealed: string): Promise<Content | null>;
  /** For what never expires: the same under the current key, or null unless an earlier key sealed it. */
  renew(sealed: string): Promise<string | null>;
};

/** Authenticated encryption under a key of the purpose's own, derived from `AUTH_SECRET`. */
export function sealFor<Content>(purpose: string): Seal<Content> {
  const keys = (): Ring<Uint8Array> => keysFor(purpose, settings().authSecrets);

  function seal(content: Content, expiresAt?: Date): Promise<string> {
    const token = new EncryptJWT({ content }).setProtectedHeader(ENCRYPTION);
    return (expiresAt ? token.setExpirationTime(expiresAt) : token).encrypt(keys()[0]);
  }

  function open(sealed: string, ring = keys()): Promise<Content | null> {
    return withAnyKey(ring, async (key) => {
      const { payload } = await jwtDecrypt<{ content: Content }>(sealed, key, DECRYPTION);
      return payload.content;
    });
  }

  async function renew(sealed: string): Promise<string | null> {
    const content = (await open(sealed, [keys()[0]])) === null ? await open(sealed) : null;
    return content === null ? null : seal(content);
  }

  return { seal, open: (sealed) => open(sealed), renew };
}
