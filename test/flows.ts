import { generate } from 'otplib';
import { expect, onTestFinished } from 'vitest';
import { authConfig } from '@/auth.config';
import { credentials } from '@/server/credentials';
import { sendNext } from '@/server/delivery/sender';
import { driveFlow } from '@/server/flows/api';
import { newClient, PASSWORD, TOTP_KEY } from './factories';
import { passSeconds } from './helpers';

export const NEW_PASSWORD = 'walnut comet harbour violin';

const delivered = [];

/** Drives flows as one browser would: it keeps its cookies, and the token of its open flow. */
export function newBrowser(client = newClient()) {
  async function send(body) {
    const sender = {
      client: browser.client,
      devices: browser.devices,
      caller: await browser.caller(),
    };
    const { reply, cookie, deviceCookies } = await driveFlow(body, sender);
    Object.assign(browser, {
      token: reply.token ?? browser.token,
      cookie: cookie?.token ?? browser.cookie,
    });
    Object.assign(browser.devices, deviceCookies);
    return reply;
  }
  const browser = {
    client,
    devices: {},
    caller: async () =>
      (browser.cookie && (await credentials().validate('cookie', browser.cookie))) ?? undefined,
    start: (flow, more) => send({ flow, ...more }),
    submit: (input = {}, action = 'submit') => send({ token: browser.token, input, action }),
    /** Starts the flow and sends each input in turn. Gives the last reply. */
    async walk(flow, ...inputs) {
      let reply = await send(typeof flow === 'string' ? { flow } : flow);
      for (const input of inputs) reply = await browser.submit(input);
      return reply;
    },
    signIn: ({ email }, password = PASSWORD) =>
      browser.walk('login', { identifier: email, password }),
    async askForLink({ email }) {
      await browser.start('login');
      return browser.submit({ identifier: email }, 'magic-link');
    },
  };
  return browser;
}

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

/** All that has been sent to the address, oldest first. */
export async function messagesTo(address) {
  for (const channel of ['email', 'sms']) {
    while (await sendNext(channel, async (message) => delivered.push(message)));
  }
  return delivered.filter(({ to }) => to === address);
}

export async function subjectsTo(address) {
  return (await messagesTo(address)).map(({ subject }) => subject);
}

export async function codeSentTo(address) {
  return { code: await lastMatch(address, /(?<=\s)\d{6}(?=\s|$)/) };
}

export async function linkSentTo(address) {
  return lastMatch(address, /(?<=link=)[\w-]+/);
}

async function lastMatch(address, pattern) {
  return (await messagesTo(address)).flatMap(({ text }) => pattern.exec(text) ?? []).at(-1);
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
