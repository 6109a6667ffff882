import { authConfig } from '@/auth.config';
import { PATHS, withQuery } from '@/lib/auth/paths';
import { allOf } from '@/lib/text';
import type { Client } from '../client';
import { product } from '../product/definition';
import { settings } from '../settings';
import type { Letter } from './message';
import { describeDevice } from './user-agent';

// Every word that the app sends.

const PRODUCT = product.name;

const linkTo = (path: string, link?: string): URL =>
  new URL(withQuery(path, { link }), settings().appUrl);

export const invitationUrl = (token: string): URL => linkTo(PATHS.invite, token);

export function confirmationCode(code: string): Letter {
  return coded(
    `Your ${PRODUCT} confirmation code`,
    'Enter this code to confirm that this address is yours.',
    code,
  );
}

export function factorCode(code: string): Letter {
  return {
    ...coded(`Your ${PRODUCT} verification code`, 'Enter this code to show that it is you.', code),
    closing: `${codeLife()} If you did not ask for it, someone has got into your account part of the way: change your password.`,
  };
}

export function magicLink(code: string, token: string): Letter {
  const link = { label: 'Sign in', url: linkTo(PATHS.signIn, token) };
  return { ...coded(`Sign in to ${PRODUCT}`, 'Enter this code, or open the link.', code), link };
}

export function recovery(code: string, token: string): Letter {
  const link = { label: 'Choose a new password', url: linkTo(PATHS.recover, token) };
  return {
    ...coded(`Reset your ${PRODUCT} password`, 'Enter this code, or open the link.', code),
    link,
  };
}

export function invitation(
  inviter: string,
  tenant: string,
  token: string,
  expiresAt: Date,
): Letter {
  return {
    subject: `Join ${tenant} on ${PRODUCT}`,
    opening: `${inviter} has invited you to the workspace “${tenant}”.`,
    link: { label: 'See the invitation', url: invitationUrl(token) },
    closing: `The link is yours alone, and works until ${expiresAt.toUTCString()}. If you do not want to join, ignore this message.`,
  };
}

export function newDevice(client: Client): Letter {
  return notice(
    'New sign-in to your account',
    'Your account was signed in to on a device that we did not recognise.',
    client,
  );
}

export function riskySignIn(reason: string, client: Client): Letter {
  const why =
    reason === 'impossible-travel'
      ? 'from too far away for the time since your last sign-in'
      : 'in a way that looked unusual';
  return notice(
    'Unusual sign-in to your account',
    `Someone passed the first step of signing in to your account ${why}.`,
    client,
  );
}

export function passwordChanged(client: Client): Letter {
  return notice('Your password was changed', 'The password of your account was changed.', client);
}

/** `change` is such as "Passkey added". */
export function factorsChanged(change: string, client: Client): Letter {
  return notice('Your two-step verification was changed', `${change}.`, client);
}

export function providersChanged(change: string, client: Client): Letter {
  return notice('Your ways to sign in were changed', `${change}.`, client);
}

export function backupCodeUsed(left: number, client: Client): Letter {
  return notice(
    'A backup code was used',
    `One of your backup codes was used. You have ${left} left.`,
    client,
  );
}

export function phoneChanged(client: Client): Letter {
  return notice(
    'Your phone number was changed',
    'The phone number of your account was changed or removed.',
    client,
  );
}

export function emailChanged(address: string, client: Client): Letter {
  const { subject, opening } = notice(
    'Your email was changed',
    `Your account now uses ${address} in place of this address.`,
    client,
  );
  return {
    subject,
    opening,
    closing: 'If that was not you, tell whoever runs this service at once.',
  };
}

export function accountLocked(isSelfService: boolean): Letter {
  return {
    subject: 'Your account is locked',
    opening: 'There were too many wrong attempts to sign in to your account, so we locked it.',
    link: isSelfService ? { label: 'Reset your password', url: linkTo(PATHS.recover) } : undefined,
    closing: isSelfService
      ? 'Resetting your password unlocks it.'
      : 'Ask whoever runs this service to unlock it.',
  };
}

export function passwordResetForced(isRevoked: boolean, isDisowned: boolean): Letter {
  const gone = isDisowned
    ? ' Your API keys, linked providers and connected apps were removed.'
    : '';
  return {
    subject: 'Choose a new password',
    opening: `Whoever runs this service has signed you out, and ${isRevoked ? 'your password no longer works' : 'your next sign-in asks for a new password'}.${gone}`,
    link: isRevoked
      ? { label: 'Reset your password', url: linkTo(PATHS.recover) }
      : { label: 'Sign in', url: linkTo(PATHS.signIn) },
    closing: 'Do not use the old one again, here or anywhere else.',
  };
}

export function waysInRemoved(ways: readonly string[]): Letter {
  return {
    subject: 'Your address is confirmed, and other ways in were removed',
    opening: `Nobody had confirmed this address, so someone else may have made its account. To keep them out, we ended its sessions and removed ${allOf(ways)}.`,
    link: { label: 'Review your account', url: linkTo(PATHS.security) },
    closing: 'Everything else in the account is as it was. Add again whatever of that was yours.',
  };
}

export function factorsReset(): Letter {
  return {
    subject: 'Your two-step verification was reset',
    opening:
      'Whoever runs this service has removed your second factors and backup codes, and signed you out.',
    link: { label: 'Set it up again', url: linkTo(PATHS.security) },
    closing: 'If you did not ask for that, tell them at once.',
  };
}

export function accountDeleted(): Letter {
  return {
    subject: 'Your account was deleted',
    opening: `Your ${PRODUCT} account was deleted, as you asked.`,
    closing: 'If that was not you, tell whoever runs this service at once.',
  };
}

function coded(subject: string, opening: string, code: string): Letter {
  return {
    subject,
    opening,
    code,
    closing: `${codeLife()} If you did not ask for it, ignore this message.`,
  };
}

function codeLife(): string {
  return `The code works once, for ${Math.ceil(authConfig.flows.codeLifetime / 60)} minutes. Give it to nobody.`;
}

function notice(subject: string, what: string, { userAgent, address }: Client): Letter {
  const from = `${describeDevice(userAgent).device}${address ? ` at ${address}` : ''}`;
  return {
    subject,
    opening: `${what} It was from ${from}, on ${new Date().toUTCString()}.`,
    link: { label: 'Review your account', url: linkTo(PATHS.security) },
    closing: 'If that was not you, reset your password now.',
  };
}
