import { EncryptJWT, SignJWT, UnsecuredJWT } from 'jose';
import { describe, expect, it } from 'vitest';
import { START, TRUST } from '@/test/credentials/stores';
import { keysFor } from '../../crypto/keys';
import { encryptedCodec, signedCodec } from './codecs';

const NEW_SECRET = 'another secret, that has replaced the first';
const payload = { jti: 'j', sub: 'a-user', exp: Math.floor(START / 1000) + 60 };
const whole = { ...payload, iss: TRUST.issuer, aud: TRUST.audience };
const typ = 'gatehouse-session+jwt';

// Each forges with the right key, so that only the part under test is wrong.
const sign = (claims, header, purpose = 'session-jwt') =>
  new SignJWT(claims)
    .setProtectedHeader({ alg: 'HS256', typ, ...header })
    .sign(keysFor(purpose, TRUST.secrets)[0]);

const encrypt = (claims, header, purpose = 'session-jwe') =>
  new EncryptJWT(claims)
    .setProtectedHeader({ alg: 'dir', enc: 'A256GCM', typ, ...header })
    .encrypt(keysFor(purpose, TRUST.secrets)[0]);

describe.each([
  ['signed', signedCodec, sign, [{ alg: 'HS384' }, { alg: 'HS512' }]],
  ['encrypted', encryptedCodec, encrypt, [{ alg: 'A256KW' }, { enc: 'A128CBC-HS256' }]],
])('the %s codec', (_name, codecFor, forge, otherAlgorithms) => {
  const decode = async (token) => codecFor(TRUST).decode(await token, START);

  it('opens what it made, and what is made as it would', async () => {
    expect(await decode(codecFor(TRUST).encode(payload))).toEqual(whole);
    expect(await decode(forge(whole))).toEqual(whole);
  });

  it.each([...otherAlgorithms, { typ: 'JWT' }, { typ: undefined }])(
    'refuses the header %o',
    async (header) => expect(await decode(forge(whole, header))).toBeNull(),
  );

  it.each([
    { iss: TRUST.audience },
    { aud: TRUST.issuer },
    { exp: Math.floor(START / 1000) },
    ...Object.keys(whole).map((claim) => ({ [claim]: undefined })),
  ])('refuses the claim %o', async (claim) => {
    expect(await decode(forge({ ...whole, ...claim }))).toBeNull();
  });

  it('refuses an unsigned token, and one under the key of another purpose', async () => {
    expect(await decode(new UnsecuredJWT(whole).encode())).toBeNull();
    expect(await decode(forge(whole, {}, 'flow'))).toBeNull();
  });

  it('opens tokens of the previous secret until that is dropped, and makes none with it', async () => {
    const rotating = codecFor({ ...TRUST, secrets: [NEW_SECRET, ...TRUST.secrets] });
    const rotated = codecFor({ ...TRUST, secrets: [NEW_SECRET] });
    const [early, late] = [await codecFor(TRUST).encode(payload), await rotating.encode(payload)];

    expect(await rotating.decode(early, START)).toEqual(whole);
    expect(await rotated.decode(early, START)).toBeNull();
    expect(await rotated.decode(late, START)).toEqual(whole);
    expect(await decode(late)).toBeNull();
  });
});

it('takes neither kind for the other, and hides the payload only in the encrypted one', async () => {
  const [signed, encrypted] = [await sign(whole), await encrypt(whole)];
  expect(await signedCodec(TRUST).decode(encrypted, START)).toBeNull();
  expect(await encryptedCodec(TRUST).decode(signed, START)).toBeNull();

  const read = (token) =>
    token
      .split('.')
      .map((part) => Buffer.from(part, 'base64url'))
      .join();
  expect(read(await signedCodec(TRUST).encode(payload))).toContain(payload.sub);
  expect(read(await encryptedCodec(TRUST).encode(payload))).not.toContain(payload.sub);
});

it('refuses another spelling of the same signature', async () => {
  const token = await sign(whole);
  const respelled =
    token.slice(0, -1) + String.fromCharCode(token.charCodeAt(token.length - 1) + 1);
  const signatureOf = (one) => Buffer.from(one.split('.')[2], 'base64url');
  expect(signatureOf(respelled)).toEqual(signatureOf(token));
  expect(await signedCodec(TRUST).decode(respelled, START)).toBeNull();
});
