import { randomUUID } from 'node:crypto';
import {
  type AuthenticationResponseJSON,
  type AuthenticatorTransportFuture,
  generateAuthenticationOptions,
  generateRegistrationOptions,
  type PublicKeyCredentialCreationOptionsJSON,
  type PublicKeyCredentialRequestOptionsJSON,
  type RegistrationResponseJSON,
  verifyAuthenticationResponse,
  verifyRegistrationResponse,
} from '@simplewebauthn/server';
import { z } from 'zod';
import { authConfig } from '@/auth.config';
import type { Account, StoredFactor } from '../accounts/account';
import { sealFor } from '../crypto/seal';
import { db } from '../database/client';
import type { Factor } from '../database/generated/client';
import { settings } from '../settings';

export type NewPasskey = Pick<Factor, 'credentialId' | 'publicKey' | 'counter' | 'transports'>;

const TRANSPORTS = ['ble', 'cable', 'hybrid', 'internal', 'nfc', 'smart-card', 'usb'];
const MAX_LENGTH = 16_384;
const UNREADABLE = 'The passkey’s answer is missing, too long, or not what a browser sends.';

/** A browser's answer: as an object, or from a form as JSON. The library checks what is inside. */
export const credential = z.preprocess(
  (given) => {
    try {
      const json = typeof given === 'string' ? given : JSON.stringify(given);
      return json.length <= MAX_LENGTH ? JSON.parse(json) : undefined;
    } catch {
      return undefined;
    }
  },
  z.looseObject({ id: z.string(UNREADABLE).regex(/^[\w-]{1,1400}$/, UNREADABLE) }, UNREADABLE),
);

type Answer = z.infer<typeof credential>;

/** A challenge carries its own proof of being ours, so that showing a form stores nothing. */
const challenges = sealFor<{ id: string; purpose: string }>('passkey-challenge');

/** Without `factors`, the browser offers any passkey of this site, and must verify its user. */
export async function requestOptions(
  purpose: string,
  factors?: StoredFactor[],
): Promise<PublicKeyCredentialRequestOptionsJSON> {
  return generateAuthenticationOptions({
    rpID: settings().appUrl.hostname,
    challenge: await newChallenge(purpose),
    allowCredentials: factors && descriptors(factors),
    userVerification: factors ? 'discouraged' : 'required',
  });
}

export async function creationOptions(
  purpose: string,
  account: Account,
  issuer: string,
): Promise<PublicKeyCredentialCreationOptionsJSON> {
  return generateRegistrationOptions({
    rpID: settings().appUrl.hostname,
    rpName: issuer,
    userID: new TextEncoder().encode(account.id),
    userName: account.email,
    userDisplayName: account.name,
    challenge: await newChallenge(purpose),
    excludeCredentials: descriptors(account.factors),
    authenticatorSelection: { residentKey: 'preferred', userVerification: 'preferred' },
  });
}

export async function verifyCreation(answer: Answer, purpose: string): Promise<NewPasskey | null> {
  const result = await verified(purpose, (expected) =>
    verifyRegistrationResponse({
      ...expected,
      response: answer as object as RegistrationResponseJSON,
      requireUserVerification: false,
    }),
  );
  // The id that is kept comes from inside the answer, and only the outer one has been bounded.
  if (!result?.verified || result.registrationInfo.credential.id !== answer.id) return null;
  const { id, publicKey, counter, transports } = result.registrationInfo.credential;
  const known = TRANSPORTS.filter(
    (name) => Array.isArray(transports) && transports.some((one) => one === name),
  );
  return { credentialId: id, publicKey, counter: BigInt(counter), transports: known };
}

/** The id of the user whose passkey signed. Without a `userId`, it must have verified its user too. */
export async function verifyAssertion(
  answer: Answer,
  purpose: string,
  userId?: string,
): Promise<string | null> {
  const factor = await db().factor.findUnique({ where: { credentialId: answer.id, userId } });
  if (!factor?.publicKey) return null;

  const stored = { id: answer.id, publicKey: factor.publicKey, counter: Number(factor.counter) };
  const response = answer as object as AuthenticationResponseJSON;
  const result = await verified(purpose, (expected) =>
    verifyAuthenticationResponse({
      ...expected,
      response,
      credential: stored,
      requireUserVerification: !userId,
    }),
  );
  if (!result) return null;

  const counter = result.authenticationInfo.newCounter;
  const { count } = await db().factor.updateMany({
    // A counter that does not grow is a sign of a cloned key. Synced passkeys keep theirs at 0.
    where: { id: factor.id, counter: counter === 0 ? 0 : { lt: counter } },
    data: { counter, lastUsedAt: new Date() },
  });
  return count > 0 ? factor.userId : null;
}

type Expected = {
  expectedChallenge(given: string): Promise<boolean>;
  expectedOrigin: string;
  expectedRPID: string;
};

/** The library throws for most bad answers. A good one uses its challenge up. */
async function verified<Result extends { verified: boolean }>(
  purpose: string,
  verify: (expected: Expected) => Promise<Result>,
): Promise<Result | null> {
  const { origin, hostname } = settings().appUrl;
  let id: string | undefined;
  const expectedChallenge = async (given: string): Promise<boolean> => {
    const opened = await challenges.open(Buffer.from(given, 'base64url').toString());
    id = opened?.id;
    return opened?.purpose === purpose;
  };
  const result = await verify({
    expectedChallenge,
    expectedOrigin: origin,
    expectedRPID: hostname,
  }).catch(() => null);
  if (!result?.verified || !id) return null;

  const spent = await db().flowRun.createMany({
    data: { id, expiresAt: expiry() },
    skipDuplicates: true,
  });
  return spent.count > 0 ? result : null;
}

function newChallenge(purpose: string): Promise<string> {
  return challenges.seal({ id: randomUUID(), purpose }, expiry());
}

function expiry(): Date {
  return new Date(Date.now() + authConfig.flows.lifetime * 1000);
}

function descriptors(
  factors: StoredFactor[],
): { id: string; transports: AuthenticatorTransportFuture[] }[] {
  return factors.flatMap(({ credentialId: id, transports }) =>
    id ? [{ id, transports: (transports ?? []) as AuthenticatorTransportFuture[] }] : [],
  );
}
