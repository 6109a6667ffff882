import { own } from '../collections';

export type Ending = { title: string; advice: string };

const ASK_AGAIN = 'Ask whoever invited you to send a new one.';

/** Each reason for which a flow aborts, in words. */
const ENDINGS: Readonly<Record<string, Ending>> = {
  'account-changed': {
    title: 'This account has changed meanwhile',
    advice: 'For its safety, start again.',
  },
  'account-disabled': {
    title: 'This account is disabled',
    advice: 'Ask whoever runs this service to enable it.',
  },
  'account-locked': {
    title: 'This account is locked',
    advice: 'If a reset of its password does not unlock it, ask whoever runs this service.',
  },
  'already-registered': {
    title: 'You already have an account',
    advice: 'Sign in, or reset your password.',
  },
  'already-set-up': {
    title: 'Someone has already made the first operator',
    advice: 'Sign in instead.',
  },
  'app-redirect': {
    title: 'The app wants to send you to an address that is not its own',
    advice: 'Nothing was shared. If you run the app, register its exact redirect URI.',
  },
  'app-request-gone': {
    title: 'This request has expired, or began in another browser',
    advice: 'Go back to the app, and sign in from there again.',
  },
  'app-unknown': {
    title: 'The app that sent you here is not known',
    advice: 'Nothing was shared. If you run the app, check its client id.',
  },
  'cannot-enrol': {
    title: 'Your account cannot set up the second step that is needed',
    advice: 'Ask an admin of the workspace, or whoever runs this service.',
  },
  'email-taken': { title: 'An account already has that email', advice: 'Use another address.' },
  'invitation-accepted': {
    title: 'This invitation was already accepted',
    advice: 'If that was you, the workspace is waiting.',
  },
  'invitation-cancelled': { title: 'This invitation was cancelled', advice: ASK_AGAIN },
  'invitation-expired': { title: 'This invitation has expired', advice: ASK_AGAIN },
  'invitation-unknown': {
    title: 'This invitation link does not work',
    advice: `A newer one may have replaced it. ${ASK_AGAIN}`,
  },
  'last-way-in': {
    title: 'That is your last way to sign in',
    advice: 'First set a password by resetting it, add a passkey, or link another provider.',
  },
  'link-first': {
    title: 'An account already has that email',
    advice: 'Sign in to it another way, and link this provider under Security.',
  },
  'link-gone': {
    title: 'This link or code has expired or was used',
    advice: 'Each works once. Ask for a new one.',
  },
  'no-password': {
    title: 'Your account has no password',
    advice: 'To set one, sign out and choose “Forgot your password?”.',
  },
  'not-a-member': {
    title: 'You are not a member of this workspace',
    advice: 'Ask one of its admins to invite the email that you have with its provider.',
  },
  'not-allowed': {
    title: 'That cannot be changed',
    advice: 'The rules of this service do not allow it for your account.',
  },
  'phone-taken': { title: 'An account already has that number', advice: 'Use another number.' },
  'provider-declined': {
    title: 'The provider did not sign you in',
    advice: 'It was cancelled or denied there. Try again, or sign in another way.',
  },
  'provider-down': {
    title: 'The provider does not answer',
    advice: 'Try again in a moment, or sign in another way.',
  },
  'provider-gone': {
    title: 'This sign-in has expired, or began in another browser',
    advice: 'Start again.',
  },
  'provider-invalid': {
    title: 'The provider’s answer could not be trusted',
    advice: 'Nobody was signed in. Try again, and if it stays so, tell whoever set it up.',
  },
  'provider-no-email': {
    title: 'The provider gave no email address',
    advice: 'Let it share yours, or sign in another way.',
  },
  'provider-refused': {
    title: 'The provider refused this service’s request',
    advice: 'Try again, and if it stays so, tell whoever set it up.',
  },
  'provider-taken': {
    title: 'That is already linked to an account',
    advice: 'To move it, sign in with it and unlink it there first.',
  },
  'session-limit': {
    title: 'This account is signed in on as many devices as it may be',
    advice: 'Try again, and choose one to sign out.',
  },
  'sign-in-first': {
    title: 'Sign in to join',
    advice: 'Your account has no password. Sign in as you usually do, and you will come back here.',
  },
  'signup-closed': {
    title: 'Signing up is by invitation only',
    advice:
      'If you have an invitation, use the email that it was sent to. Otherwise ask an admin of your workspace for one.',
  },
  'switched-off': { title: 'That is switched off here', advice: 'Ask whoever runs this service.' },
  'taken-meanwhile': {
    title: 'That email or username has just been taken',
    advice: 'Start again.',
  },
  'too-many-attempts': { title: 'That was too many attempts', advice: 'Try again later.' },
  'too-soon': { title: 'You changed your password very recently', advice: 'Try again later.' },
  'wrong-account': {
    title: 'This invitation is for someone else',
    advice: 'You are signed in with another email than the one that was invited.',
  },
};

export function endingOf(reason: string): Ending {
  return (
    own(ENDINGS, reason) ?? {
      title: 'That did not work',
      advice: 'Start again.',
    }
  );
}
