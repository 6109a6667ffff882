import { type AuthConfig, impossibleTravel } from '@/gatehouse/product';
import { product } from '@/product';

const MINUTE = 60;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;

/** Sign-in policy. Durations are in seconds. */
export const authConfig: AuthConfig = {
  session: { lifetime: 30 * DAY, idle: 7 * DAY },
  tokens: {
    accessLifetime: 15 * MINUTE,
    refreshLifetime: 7 * DAY,
    rotation: 'sliding',
    refreshGrace: 30,
    reuseEnds: 'session',
  },
  flows: { lifetime: 30 * MINUTE, codeLifetime: 10 * MINUTE, totpTolerance: 30 },
  devices: { remembered: 5, lifetime: 180 * DAY },
  attempts: {
    perAccount: { limit: 10, window: 15 * MINUTE },
    perAddress: { limit: 300, window: MINUTE },
    refreshes: { limit: 60, window: 15 * MINUTE },
    messagesPerAddress: { limit: 60, window: MINUTE },
    messagesPerRecipient: { limit: 10, window: HOUR },
    bulkInvitations: { limit: 20_000, window: DAY },
    loggedDenials: { limit: 60, window: MINUTE },
  },

  // Each is a value, or a function of the user, the tenant and the request that gives one.
  policy: {
    signIn: { magicLink: true, passkey: true, recovery: true },
    signup: ({ mode }) => ({ isOpen: mode === 'local', asksUsername: false }),
    mayCreateTenant: ({ mode }) => mode === 'local',
    enrolment: { email: false, phone: false },
    mfa: {
      isRequired: false,
      kinds: ['passkey', 'totp', 'email', 'sms'],
      locked: [],
      issuer: product.name,
      promotesPhone: false,
    },
    disclosures: {
      email: 'We will send codes and security notices to this address.',
      sms: 'We will text codes to this number when you ask for them. Your carrier may charge for them. Whoever takes over the number gets your codes, so a passkey or an authenticator app is safer.',
    },
    stepUp: { isFull: false, renewsTokens: false, recentFor: 10 * MINUTE },
    deviceTrust: { lifetime: 30 * DAY, isBoundToAddress: false },
    notifiesOfNewDevice: true,
    risk: impossibleTravel(),
    lockout: 'temporary',
    sessionLimit: undefined,
    password: { changeEndsOtherSessions: true, contextWords: [] },
    recoveryChannel: 'typed',
    consents: [],
    invitations: { lifetime: 7 * DAY, replacesPending: true },
    redirect: ({ next }) => next,
  },

  // Google, Microsoft, GitHub and one more issuer need only settings. List any others here.
  providers: [],
  hooks: {},
  steps: [],
};
