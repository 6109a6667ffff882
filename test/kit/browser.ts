import type { FlowReply } from '@/lib/auth/flow';
import type { Client } from '@/server/client';
import { credentials } from '@/server/credentials';
import { driveFlow } from '@/server/flows/api';
import type { Sender } from '@/server/flows/define';
import { newClient, PASSWORD } from './records';

type Input = Record<string, unknown>;

/** Drives flows as one browser would: it keeps its cookies, and the token of its open flow. */
export type FlowBrowser = {
  client: Client;
  devices: NonNullable<Sender['devices']>;
  /** The session's. */
  cookie?: string;
  token?: string;
  /** Who is signed in. */
  caller(): Promise<Sender['caller']>;
  start(flow: string, more?: Input): Promise<FlowReply>;
  submit(input?: Input, action?: string): Promise<FlowReply>;
  /** Starts the flow and sends each input in turn. Gives the last reply. */
  walk(flow: string | Input, ...inputs: Input[]): Promise<FlowReply>;
  /** Sends the password. The reply says whether another step follows. */
  signIn(user: { email: string }, password?: string): Promise<FlowReply>;
  askForLink(user: { email: string }): Promise<FlowReply>;
};

export function newBrowser(client: Client = newClient()): FlowBrowser {
  async function send(body: Input): Promise<FlowReply> {
    const sender = {
      client: browser.client,
      devices: browser.devices,
      caller: await browser.caller(),
    };
    const { reply, cookie, deviceCookies } = await driveFlow(body, sender);
    if (reply.status === 'pending') browser.token = reply.token;
    if (cookie) browser.cookie = cookie.token;
    Object.assign(browser.devices, deviceCookies);
    return reply;
  }
  const browser: FlowBrowser = {
    client,
    devices: {},
    caller: async () =>
      (browser.cookie && (await credentials().validate('cookie', browser.cookie))) || undefined,
    start: (flow, more) => send({ flow, ...more }),
    submit: (input = {}, action = 'submit') => send({ token: browser.token, input, action }),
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
