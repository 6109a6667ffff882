import { expect, it } from 'vitest';
import { forceReset } from '@/app/platform/users/actions';
import { verdictOn } from '@/lib/auth/password-rules';
import { createOperator } from '@/test/console';
import { createUser, newEmail, PASSWORD } from '@/test/factories';
import { codeSentTo, done, NEW_PASSWORD, newBrowser, signedIn, subjectsTo } from '@/test/flows';
import { passSeconds } from '@/test/helpers';
import { browserOf } from '@/test/oauth';
import { inRequest } from '@/test/routes';
import { listSessions } from './sessions';

// What a page says must be what happened.

it.each([
  [new Date(), ['Choose a new password'], 'A mail to'],
  [null, [], 'No mail was sent'],
])(
  'tells an operator whether a forced reset was mailed (%#)',
  async (emailProvenAt, subjects, said) => {
    const [{ jar }, user] = [
      await browserOf((await createOperator()).user),
      await createUser({ emailProvenAt }),
    ];
    const form = new FormData();
    form.set('id', user.id);
    expect((await inRequest(jar, () => forceReset({}, form))).result.done).toContain(said);
    expect(await subjectsTo(user.email)).toEqual(subjects);
  },
);

it.each([
  ['Quirinal Vandersloot', 'Quirinal Vandersloot', false],
  [' Zoë Quirinal-Vandersloot '.normalize('NFD'), 'zoë quirinal-vandersloot', false],
  [
    `${PASSWORD} ${NEW_PASSWORD} Quirinal Vandersloot`,
    `${PASSWORD} ${NEW_PASSWORD} Quirinal Vandersloot`,
    false,
  ],
  ['Someone Else', 'Quirinal Vandersloot', true],
])(
  'has the meter and the server agree for the name %j and the password %j',
  async (name, password, isTaken) => {
    const [browser, email] = [newBrowser(), newEmail()];
    await browser.walk('signup', { email });
    const { data } = await browser.submit(await codeSentTo(email));
    expect((await verdictOn(password, data.passwordRules, name)).isHardToGuess).toBe(isTaken);
    expect((await browser.submit({ name, password })).status).toBe(isTaken ? 'done' : 'pending');
  },
);

it('lists a session as signed in when it was, through every step-up', async () => {
  const browser = await signedIn(await createUser());
  const listed = async () =>
    (await listSessions({ ...(await browser.caller()), client: browser.client })).items;
  const [{ createdAt }] = await listed();
  for (const [flow, input] of [
    ['verify', { password: PASSWORD }],
    ['verify', { password: PASSWORD }],
    ['change-password', { currentPassword: PASSWORD, password: NEW_PASSWORD }],
  ]) {
    passSeconds(3600);
    expect(await browser.walk(flow, input)).toMatchObject(done);
    expect(await listed()).toMatchObject([{ createdAt }]);
  }
});
