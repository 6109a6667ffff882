import { type AuthConfig, impossibleTravel } from '@/gatehouse/product';

const minutes = (count: number): number => count * 60;
const days = (count: number): number => minutes(count * 24 * 60);
const per = (limit: number, window: number): { limit: number; window: number } => ({
  limit,
  window,
});

/** The policy that Gatehouse's own tests see in place of auth.config.ts: the one that it ships with. */
export const authConfig: AuthConfig = {
  providers: [],
  steps: [],
  hooks: {},
  session: { lifetime: days(30), idle: days(7) },
  devices: { remembered: 5, lifetime: days(180) },
  flows: { lifetime: minutes(30), codeLifetime: minutes(10), totpTolerance: 30 },
  tokens: {
    ...{ accessLifetime: minutes(15), refreshLifetime: days(7) },
    ...{ rotation: 'sliding', refreshGrace: 30, reuseEnds: 'session' },
  },
  attempts: {
    perAccount: per(10, minutes(15)),
    perAddress: per(300, minutes(1)),
    refreshes: per(60, minutes(15)),
    messagesPerAddress: per(60, minutes(1)),
    messagesPerRecipient: per(10, minutes(60)),
    bulkInvitations: per(20_000, days(1)),
    loggedDenials: per(60, minutes(1)),
  },
  policy: {
    signup: ({ mode }) => ({ isOpen: mode === 'local', asksUsername: false }),
    signIn: { magicLink: true, passkey: true, recovery: true },
    enrolment: { email: false, phone: false },
    mayCreateTenant: ({ mode }) => mode === 'local',
    mfa: {
      ...{ isRequired: false, kinds: ['passkey', 'totp', 'email', 'sms'], locked: [] },
      ...{ issuer: 'Gatehouse', promotesPhone: false },
    },
    disclosures: {
      email: 'We will send codes and security notices to this address.',
      sms: 'We will text codes to this number when you ask for them. Your carrier may charge for them. Whoever takes over the number gets your codes, so a passkey or an authenticator app is safer.',
    },
    stepUp: { isFull: false, renewsTokens: false, recentFor: minutes(10) },
    deviceTrust: { lifetime: days(30), isBoundToAddress: false },
    invitations: { lifetime: days(7), replacesPending: true },
    password: { changeEndsOtherSessions: true, contextWords: [] },
    lockout: 'temporary',
    recoveryChannel: 'typed',
    risk: impossibleTravel(),
    notifiesOfNewDevice: true,
    sessionLimit: undefined,
    consents: [],
    redirect: ({ next }) => next,
  },
};
