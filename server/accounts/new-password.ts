import { createHash } from 'node:crypto';
import { authConfig } from '@/auth.config';
import { lengthOf, type PasswordRules, verdictOn } from '@/lib/auth/password-rules';
import type { Policy } from '@/lib/auth/policy';
import { recordEvent } from '../audit/events';
import { situationOf } from '../config/policy';
import type { Situation } from '../config/situation';
import { passwordChanged } from '../delivery/letters';
import { logError } from '../log';
import { type Account, restamp } from './account';
import { forgetDevices } from './devices';
import { notify } from './notify';

type Breaches = NonNullable<Policy['password']['breaches']>;

const BREACH_TIMEOUT_MS = 5000;

/** What is wrong with it, in words for its user. */
export async function faultOf(
  password: string,
  rules: PasswordRules,
  breaches?: Breaches,
): Promise<string | undefined> {
  if (lengthOf(password) < rules.minLength) return `Use at least ${rules.minLength} characters.`;
  if (!(await verdictOn(password, rules)).isHardToGuess) {
    return 'That password is too easy to guess. Try several unrelated words.';
  }
  try {
    const isKnown = breaches && (await isBreached(password, breaches));
    return isKnown ? 'That password has appeared in a data breach. Choose another.' : undefined;
  } catch (error) {
    logError('The breached-password check failed', error);
    if (breaches?.whenDown === 'allow') return undefined;
    return 'We could not check that password against known breaches. Try again in a moment.';
  }
}

/** Whoever knew the old one may have left a device behind, so all are forgotten. Gives the new stamp. */
export async function savePassword(
  account: Account,
  passwordHash: string,
  situation: Situation,
): Promise<number> {
  const { tx, client, flow } = situation;
  const stamp = await restamp(tx, account.id, {
    passwordHash,
    passwordSetAt: new Date(),
    mustChangePassword: false,
  });
  await forgetDevices(tx, account.id);
  await recordEvent(tx, { user: account, client }, 'password.changed', { flow });
  await notify(tx, account, passwordChanged(client));
  await authConfig.hooks.onPasswordChanged?.(situationOf({ ...situation, user: account }));
  return stamp;
}

/** Only five digits of the hash leave this process. A padded answer's filler has a count of 0. */
async function isBreached(password: string, { url }: Breaches): Promise<boolean> {
  const hash = createHash('sha1').update(password.normalize('NFC')).digest('hex').toUpperCase();
  const response = await fetch(url + hash.slice(0, 5), {
    headers: { 'add-padding': 'true', 'user-agent': 'Gatehouse' },
    signal: AbortSignal.timeout(BREACH_TIMEOUT_MS),
  });
  const range = (await response.text()).toUpperCase();
  if (!response.ok || !/^[\dA-F]{35}:\d/.test(range))
    throw new Error(`The answer (${response.status}) is no range.`);
  return new RegExp(`^${hash.slice(5)}:[1-9]`, 'm').test(range);
}
