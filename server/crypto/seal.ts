import { hkdfSync } from 'node:crypto';
import { EncryptJWT, errors, jwtDecrypt } from 'jose';
import { settings } from '../settings';

export type Seal<Content> = {
  seal(content: Content, expiresAt: Date): Promise<string>;
  /** Null for anything expired, altered, or sealed for another purpose. */
  open(sealed: string): Promise<Content | null>;
};

/** Authenticated encryption under a key of the purpose's own, derived from `AUTH_SECRET`. */
export function sealFor<Content>(purpose: string): Seal<Content> {
  const key = (): Uint8Array =>
    new Uint8Array(hkdfSync('sha256', settings().authSecret, 'gatehouse', purpose, 32));

  return {
    seal: (content, expiresAt) =>
      new EncryptJWT({ content })
        .setProtectedHeader({ alg: 'dir', enc: 'A256GCM' })
        .setExpirationTime(expiresAt)
        .encrypt(key()),

    async open(sealed) {
      try {
        const { payload } = await jwtDecrypt<{ content: Content }>(sealed, key(), {
          keyManagementAlgorithms: ['dir'],
          contentEncryptionAlgorithms: ['A256GCM'],
        });
        return payload.content;
      } catch (error) {
        if (error instanceof errors.JOSEError) return null;
        throw error;
      }
    },
  };
}
