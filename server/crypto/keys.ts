import { hkdfSync } from 'node:crypto';
import { errors } from 'jose';
import type { Ring } from '../settings';

/** Each purpose has keys of its own, so that nothing made for one passes for another. */
export function keysFor(purpose: string, [current, ...previous]: Ring<string>): Ring<Uint8Array> {
  const derive = (secret: string): Uint8Array =>
    new Uint8Array(hkdfSync('sha256', secret, 'gatehouse', purpose, 32));
  return [derive(current), ...previous.map(derive)];
}

/** Null when jose refuses with every key. */
export async function withAnyKey<Key, Opened>(
  keys: Ring<Key>,
  open: (key: Key) => Promise<Opened>,
): Promise<Opened | null> {
  for (const key of keys) {
    try {
      return await open(key);
    } catch (error) {
      if (!(error instanceof errors.JOSEError)) throw error;
    }
  }
  return null;
}

export const ENCRYPTION = { alg: 'dir', enc: 'A256GCM' };

/** A token's own header never chooses the algorithm. */
export const DECRYPTION = {
  keyManagementAlgorithms: [ENCRYPTION.alg],
  contentEncryptionAlgorithms: [ENCRYPTION.enc],
};

/** @deprecated Now in server/settings/index.ts. */
export type { Ring } from '../settings';
