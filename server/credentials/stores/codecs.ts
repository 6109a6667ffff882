import {
  EncryptJWT,
  type JWTClaimVerificationOptions,
  type JWTPayload,
  jwtDecrypt,
  jwtVerify,
  SignJWT,
} from 'jose';
import { DECRYPTION, ENCRYPTION, keysFor, withAnyKey } from '../../crypto/keys';
import type { Ring } from '../../settings';

export type Trust = { issuer: string; audience: string; secrets: Ring<string> };

/** Turns a payload into a token that only the holder of the secret could have made. */
export type Codec = {
  encode(payload: JWTPayload): Promise<string>;
  /** Null unless the key, algorithm, type, issuer and audience are ours and it has not expired. */
  decode(token: string, now: number): Promise<JWTPayload | null>;
};

const TYPE = 'gatehouse-session+jwt';
const SIGNATURE = 'HS256';

/** Its holder can read the payload. */
export function signedCodec(trust: Trust): Codec {
  const keys = keysFor('session-jwt', trust.secrets);
  return {
    encode: (payload) =>
      new SignJWT(addressed(payload, trust))
        .setProtectedHeader({ alg: SIGNATURE, typ: TYPE })
        .sign(keys[0]),
    decode: decoder(trust, keys, (token, key, checks) =>
      jwtVerify(token, key, { ...checks, algorithms: [SIGNATURE] }),
    ),
  };
}

export function encryptedCodec(trust: Trust): Codec {
  const keys = keysFor('session-jwe', trust.secrets);
  return {
    encode: (payload) =>
      new EncryptJWT(addressed(payload, trust))
        .setProtectedHeader({ ...ENCRYPTION, typ: TYPE })
        .encrypt(keys[0]),
    decode: decoder(trust, keys, (token, key, checks) =>
      jwtDecrypt(token, key, { ...checks, ...DECRYPTION }),
    ),
  };
}

type Open = (
  token: string,
  key: Uint8Array,
  checks: JWTClaimVerificationOptions,
) => Promise<{ payload: JWTPayload }>;

function decoder({ issuer, audience }: Trust, keys: Ring<Uint8Array>, open: Open): Codec['decode'] {
  const pinned = { issuer, audience, typ: TYPE, requiredClaims: ['exp', 'jti', 'sub'] };
  return async (token, now) => {
    if (!isCanonical(token)) return null;
    const checks = { ...pinned, currentDate: new Date(now) };
    return (await withAnyKey(keys, (key) => open(token, key, checks)))?.payload ?? null;
  };
}

function addressed(payload: JWTPayload, { issuer, audience }: Trust): JWTPayload {
  return { ...payload, iss: issuer, aud: audience };
}

/** Base64 has several spellings of the same bytes, and each would have its own fingerprint. */
function isCanonical(token: string): boolean {
  return token
    .split('.')
    .every((part) => Buffer.from(part, 'base64url').toString('base64url') === part);
}
