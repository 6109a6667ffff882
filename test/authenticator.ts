import { createHash, generateKeyPairSync, randomBytes, sign } from 'node:crypto';
import { isoCBOR } from '@simplewebauthn/server/helpers';

const [PRESENT, VERIFIED, HAS_KEY] = [0x01, 0x04, 0x40];

const sha256 = (data) => createHash('sha256').update(data).digest();
const text = (bytes) => Buffer.from(bytes).toString('base64url');

/** One passkey in software, by WebAuthn's formats. It can be told to answer as no browser would. */
export function newAuthenticator() {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const id = randomBytes(16);
  const answer = (response) => ({
    credential: {
      id: text(id),
      rawId: text(id),
      type: 'public-key',
      clientExtensionResults: {},
      response,
    },
  });

  function parts(
    type,
    { challenge },
    { origin = 'http://localhost:3000', rpId = 'localhost', isVerified = true, counter = 0 } = {},
  ) {
    const flags = PRESENT | (isVerified ? VERIFIED : 0) | (type === 'create' ? HAS_KEY : 0);
    return {
      client: Buffer.from(JSON.stringify({ type: `webauthn.${type}`, challenge, origin })),
      data: Buffer.concat([sha256(rpId), Buffer.from([flags, 0, 0, 0, counter])]),
    };
  }

  return {
    create({ data: { passkeyCreation } }, how) {
      const { client, data } = parts('create', passkeyCreation, how);
      const [x, y] = ['x', 'y'].map((part) =>
        Buffer.from(publicKey.export({ format: 'jwk' })[part], 'base64url'),
      );
      const key = isoCBOR.encode(
        new Map([
          [1, 2],
          [3, -7],
          [-1, 1],
          [-2, x],
          [-3, y],
        ]),
      );
      const authData = Buffer.concat([
        data,
        Buffer.alloc(16),
        Buffer.from([0, id.length]),
        id,
        key,
      ]);
      const attestation = new Map([
        ['fmt', 'none'],
        ['attStmt', new Map()],
        ['authData', authData],
      ]);
      return answer({
        clientDataJSON: text(client),
        attestationObject: text(isoCBOR.encode(attestation)),
      });
    },
    get({ data: { passkeyRequest } }, how) {
      const { client, data } = parts('get', passkeyRequest, how);
      const signature = sign('sha256', Buffer.concat([data, sha256(client)]), privateKey);
      return answer({
        clientDataJSON: text(client),
        authenticatorData: text(data),
        signature: text(signature),
      });
    },
  };
}
