import { randomBytes } from 'node:crypto';
import { randomToken } from '../crypto/tokens';

// The fixed start lets a secret scanner find a key that has leaked.
const API_KEY = /^gate_[0-9a-f]{8}_[\w-]{43}$/;

/** The prefix is random too, and takes nothing from the 256 bits that follow it. */
export function newApiKey(): { prefix: string; secret: string } {
  const prefix = `gate_${randomBytes(4).toString('hex')}`;
  return { prefix, secret: `${prefix}_${randomToken()}` };
}

export function looksLikeApiKey(token: string): boolean {
  return API_KEY.test(token);
}
