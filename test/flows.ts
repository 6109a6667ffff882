import { generate } from 'otplib';
import { expect, onTestFinished } from 'vitest';
import { authConfig } from '@/auth.config';
import { TOTP_KEY } from './factories';
import { newBrowser } from './kit/browser';
import { passSeconds } from './kit/clock';
import { messagesTo } from './kit/mail';

export { codeSentTo, linkSentTo } from './kit/mail';
export { messagesTo, newBrowser };

export const NEW_PASSWORD = 'walnut comet harbour violin';

export async function signedIn(user) {
  const browser = newBrowser();
  const { step } = await browser.signIn(user);
  if (step === 'pick-factor') await browser.submit({ choice: 'totp' });
  if (step) await browser.submit(await nextTotp());
  expect(await browser.caller()).toBeDefined();
  return browser;
}

/** Moves the clock on a step, since each is taken once. */
export async function nextTotp(secret = TOTP_KEY) {
  passSeconds(30);
  return { code: await generate({ secret }) };
}

export async function subjectsTo(address) {
  return (await messagesTo(address)).map(({ subject }) => subject);
}

/** Changes auth.config.ts until the test ends. An object is merged into a policy that is one. */
export function configure({ hooks = {}, steps = [], ...policy }) {
  const before = { ...authConfig };
  const merged = Object.entries(policy).map(([name, value]) => {
    const isPatch = value?.constructor === Object && before.policy[name]?.constructor === Object;
    return [name, isPatch ? { ...before.policy[name], ...value } : value];
  });
  Object.assign(authConfig, {
    hooks,
    steps,
    policy: { ...before.policy, ...Object.fromEntries(merged) },
  });
  onTestFinished(() => void Object.assign(authConfig, before));
}

export const done = { status: 'done' };
export const at = (step, data) => ({ status: 'pending', step, ...(data && { data }) });
export const aborted = (reason) => ({ status: 'aborted', reason });
export const choices = ({ data }) => data.options.map(({ value }) => value);
