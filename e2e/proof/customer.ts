import { expect } from '@playwright/test';
import { PASSWORD } from '@/test/factories';
import { NEW_PASSWORD, send } from '../support/forms';
import { heading, link } from '../support/page';

export const FOUNDER = 'founder@studio.test';

/** What a customer of the app at `url` does, whose mail goes to `smtp`. */
export function customer(page, url, smtp) {
  const mail = async (subject) => {
    const find = () => smtp.received.find((one) => subject.test(one.subject));
    await expect.poll(find, { message: `Mail about ${subject}` }).toBeDefined();
    return find();
  };
  const code = async (subject) => /\b\d{6}\b/.exec((await mail(subject)).text)[0];
  const post = async (path, data) => {
    const response = await page.request.post(url + path, { data, headers: { origin: url } });
    expect(response.ok(), await response.text()).toBe(true);
    return response.json();
  };
  const flow = async (start) => {
    let reply = await post('/api/auth/flow', start);
    return async (input) => {
      reply = await post('/api/auth/flow', { token: reply.token, input });
      return reply;
    };
  };

  return {
    /** `see` is called on each form. */
    async signUp(see) {
      await page.goto(`${url}/sign-up`);
      await send(page, 'Continue', { Email: FOUNDER, Company: 'Studio Ltd' });
      await expect(heading(page)).toHaveText('Enter your code');
      await see();
      await send(page, 'Continue', { Code: await code(/confirmation code/) });
      await expect(heading(page)).toHaveText('Finish your account');
      await see();
      await send(page, 'Save password', { Name: 'Founder', 'New password': PASSWORD });
      await link(page, 'Create a workspace').click();
      await expect(heading(page)).toHaveText('Create a workspace');
      await send(page, 'Create workspace', { Name: 'Studio' });
      await expect(page).toHaveURL(`${url}/t/studio`);
    },

    async invite() {
      await post('/api/t/studio/invitations', { email: 'new@studio.test', roles: ['writer'] });
      return /http\S+link=\S+/.exec((await mail(/^Join Studio/)).text)[0];
    },

    async authenticatorUri() {
      const submit = await flow({ flow: 'manage-mfa' });
      await submit({ password: PASSWORD });
      return new URL((await submit({ choice: 'add:totp' })).data.totp.uri);
    },

    async recoverPassword() {
      const submit = await flow({ flow: 'recovery' });
      await submit({ identifier: FOUNDER });
      await submit({ code: await code(/^Reset your/) });
      expect(await submit({ password: NEW_PASSWORD })).toMatchObject({ status: 'done' });
      await mail(/password was changed/);
    },
  };
}
