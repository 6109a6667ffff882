import { EncryptJWT, jwtDecrypt } from 'jose';
import { settings } from '../settings';
import { DECRYPTION, ENCRYPTION, keysFor, type Ring, withAnyKey } from './keys';

export type Seal<Content> = {
  seal(content: Content, expiresAt: Date): Promise<string>;
  /** Null for anything expired, altered, or sealed for another purpose. */
  open(sealed: string): Promise<Content | null>;
};

/** Authenticated encryption under a key of the purpose's own, derived from `AUTH_SECRET`. */
export function sealFor<Content>(purpose: string): Seal<Content> {
  const keys = (): Ring<Uint8Array> => keysFor(purpose, settings().authSecrets);

  return {
    seal: (content, expiresAt) =>
      new EncryptJWT({ content })
        .setProtectedHeader(ENCRYPTION)
        .setExpirationTime(expiresAt)
        .encrypt(keys()[0]),

    open: (sealed) =>
      withAnyKey(keys(), async (key) => {
        const { payload } = await jwtDecrypt<{ content: Content }>(sealed, key, DECRYPTION);
        return payload.content;
      }),
  };
}
