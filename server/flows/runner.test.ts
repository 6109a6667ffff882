import { expect, it } from 'vitest';
import { z } from 'zod';
import { authConfig } from '@/auth.config';
import { newClient } from '@/test/factories';
import { everythingStored, outcomes, passSeconds } from '@/test/helpers';
import { db } from '../database/client';
import { abort, backTo, defineFlow, defineForm, established, proceed } from './define';
import { login } from './login';
import { resumeFlow, startFlow, submitForm } from './runner';

const ask = (id) =>
  defineForm({
    id,
    input: z.object({ [id]: z.string().min(2, 'Too short.') }),
    echo: [id],
    submit: async (input) => proceed(input),
  });

const createAccount = {
  id: 'create',
  async run(context) {
    const [name, email] = [established(context, 'name'), established(context, 'email')];
    await context.tx.user.create({ data: { name, email } });
    return name === 'refused' ? abort('refused') : proceed();
  },
};

const flow = defineFlow('example', [ask('name'), ask('email'), createAccount]);

const sender = () => ({ client: newClient() });
const start = async () => (await startFlow(flow, { next: '/after' }, sender())).token;
const send = async (token, input, action) =>
  (await submitForm(await resumeFlow([flow], token), input, sender(), action)).reply;
const atEmail = async (name = 'someone') => (await send(await start(), { name })).token;
const gone = { code: 'flow_gone', status: 410 };

it('carries what each form learned to the end', async () => {
  const reply = await send(await atEmail('carried'), { email: 'carried@x.test' });
  expect(reply).toEqual({ status: 'done', redirect: '/after' });
  expect(await db().user.count({ where: { name: 'carried', email: 'carried@x.test' } })).toBe(1);
});

it('stores no run before the first form is passed', async () => {
  const before = await db().flowRun.count();
  await send(await start(), { name: 'x' });
  expect(await db().flowRun.count()).toBe(before);
});

it('shows the same form again after an error, with only the listed fields', async () => {
  const token = await atEmail();
  expect(await send(token, { email: 'x', password: 'secret' })).toEqual({
    status: 'pending',
    token,
    step: 'email',
    errors: { email: 'Too short.' },
    data: { values: { email: 'x' } },
  });
  expect((await send(token, { email: 'again@x.test' })).status).toBe('done');
});

it('keeps its state encrypted and its token hashed', async () => {
  const token = await atEmail('private-name');
  const stored = await everythingStored();
  expect(stored).not.toContain('private-name');
  expect(stored).not.toContain(token);
});

it('takes each token once', async () => {
  const first = await start();
  const { token: second } = await send(first, { name: 'once' });
  await expect(send(first, { name: 'twice' })).rejects.toMatchObject(gone);
  await send(second, { email: 'once@x.test' });
  await expect(send(second, { email: 'twice@x.test' })).rejects.toMatchObject(gone);
});

it.each([
  ['first', start],
  ['later', atEmail],
])('lets one of several racing requests past a %s form', async (_which, reach) => {
  const token = await reach();
  const racers = [1, 2, 3, 4].map((n) => send(token, { name: 'racer', email: `racer${n}@x.test` }));
  expect(await outcomes(racers)).toEqual(['flow_gone', 'flow_gone', 'flow_gone', 'ok']);
});

it('undoes the tasks of a flow that aborts, and ends it', async () => {
  const token = await atEmail('refused');
  expect(await send(token, { email: 'refused@x.test' })).toEqual({
    status: 'aborted',
    reason: 'refused',
  });
  expect(await db().user.count({ where: { name: 'refused' } })).toBe(0);
  await expect(resumeFlow([flow], token)).rejects.toMatchObject(gone);
});

it('ends when cancelled', async () => {
  const token = await atEmail();
  await send(token, {}, 'cancel');
  await expect(resumeFlow([flow], token)).rejects.toMatchObject(gone);
});

it('expires, whether touched or not', async () => {
  const tokens = [await start(), await atEmail()];
  const resumeAll = () => outcomes(tokens.map((token) => resumeFlow([flow], token)));
  passSeconds(authConfig.flows.lifetime - 60);
  expect(await resumeAll()).toEqual(['ok', 'ok']);
  passSeconds(61);
  expect(await resumeAll()).toEqual(['flow_gone', 'flow_gone']);
});

it("refuses an altered token, another flow's token, and a stored run used as one", async () => {
  await atEmail();
  const { sealed } = await db().flowRun.findFirst({ where: { sealed: { not: null } } });
  const foreign = (await startFlow(login, {}, sender())).token;
  for (const token of ['', '%', (await start()).replace('..', '..AAAA'), foreign, sealed]) {
    await expect(resumeFlow([flow], token)).rejects.toMatchObject(gone);
  }
});

it('goes back to an earlier form, and never ahead past one', async () => {
  const jumping = (id, to) => ({ ...ask(id), actions: { jump: () => backTo(to) } });
  const jumpy = defineFlow('jumpy', [
    jumping('name', 'create'),
    jumping('email', 'name'),
    createAccount,
  ]);
  const go = async ({ token }, action) =>
    (await submitForm(await resumeFlow([jumpy], token), { name: 'jumper' }, sender(), action))
      .reply;

  const first = await startFlow(jumpy, {}, sender());
  await expect(go(first, 'jump')).rejects.toThrow('No step "create" comes before "name".');
  await expect(go(first, 'constructor')).rejects.toMatchObject({ code: 'invalid_input' });
  expect((await go(await go(first), 'jump')).step).toBe('name');
});
