import { describe, expect, it } from 'vitest';
import { createUser, newEmail, withFactors } from '@/test/factories';
import { depart, withIssuer } from '@/test/federation';
import { newTab } from '@/test/flow-pages';
import { codeSentTo, configure } from '@/test/flows';
import { callRoute, inRequest } from '@/test/routes';
import { db } from '../database/client';
import { proceed } from '../flows/define';
import { flows } from '../flows/registry';
import { loadRun, storeRun } from '../flows/runs';
import { cookieName } from './cookie-names';
import { resumed } from './flow-visit';

// Someone leaves a flow unfinished, and someone else sits down at their browser.

await withIssuer();

const FIRST_FORM = { step: 'credentials', isFresh: true };

async function atEnrolmentCode() {
  configure({ mfa: { isRequired: true } });
  const [user, tab] = [await createUser(), newTab()];
  await tab.signIn(user);
  await tab.send({ picked: 'add:email' });
  expect(await tab.send({ address: user.email })).toMatchObject({ step: 'code' });
  const { id } = await loadRun(tab.jar.get(cookieName('flow-login')));
  return { user, tab, id };
}

describe('a visit that names no run', () => {
  it('does not get to enrol an inbox on the account that was left', async () => {
    const { tab } = await atEnrolmentCode();
    expect(await newTab(tab.jar).open('/sign-in')).toMatchObject(FIRST_FORM);
    expect(await tab.reload()).toMatchObject({ step: 'code' });
  });

  it('resumes no form of any flow but those that demand a proof of the account', async () => {
    const { tab } = await atEnrolmentCode();
    const run = await loadRun(tab.jar.get(cookieName('flow-login')));
    const added = ['code', 'pick-factor', 'factor'].map((view) => ({
      step: { id: `added-${view}`, view, submit: () => proceed() },
      before: 'start-session',
    }));
    configure({ steps: added });

    const resuming = [];
    for (const flow of flows()) {
      for (const { id: step } of flow.steps.filter((one) => 'submit' in one)) {
        const token = await storeRun(db(), { ...run, flow: flow.name, step });
        const jar = new Map([[cookieName(`flow-${flow.name}`), token]]);
        const visit = (query) =>
          inRequest(jar, () =>
            resumed({ flow, start: {}, address: new URL(`http://localhost/${query}`) }),
          );
        expect(await visit(`?run=${run.id.slice(0, 8)}`)).not.toBeNull();
        if (await visit('')) resuming.push(`${flow.name} ${step}`);
      }
    }
    expect(resuming).toEqual(['login code', 'login pick-factor', 'login factor']);
  });

  it('does not resume a sign-in that came from a provider', async () => {
    configure({ mfa: { isRequired: true } });
    const { jar, back } = await depart('trusted', { login: newEmail() });
    const { pathname, search } = new URL((await callRoute(back, { jar })).headers.get('location'));
    expect(await newTab(jar).open(pathname + search)).toMatchObject({ step: 'enrol-mfa' });
    expect(await newTab(jar).open(pathname)).toMatchObject({ step: 'ended' });
  });
});

describe.each([
  ['signs out', (tab) => tab.signOut()],
  [
    'signs in',
    async (tab) => {
      configure({ mfa: { isRequired: false } });
      await tab.signIn(await createUser());
    },
  ],
  [
    'begins to sign in',
    async (tab) => {
      await tab.signIn(await withFactors('totp'));
    },
  ],
])('once someone %s, the address in the history', (_what, change) => {
  it.each([
    ['at the enrolment', false],
    ['whose answer with the backup codes was lost', true],
  ])('opens no run %s, even with a copy of the cookie', async (_where, isLost) => {
    const { user, tab, id } = await atEnrolmentCode();
    if (isLost) await tab.lose(await codeSentTo(user.email));
    const copy = newTab(new Map(tab.jar));
    expect((await copy.open(tab.url)).step).toBe(isLost ? 'backup-codes' : 'code');

    await change(newTab(tab.jar));
    expect(await copy.reload()).toMatchObject(FIRST_FORM);
    expect((await tab.reload()).step).not.toMatch(/code/);
    const where = { OR: [{ id }, { runId: id }], sealed: { not: null } };
    expect(await db().flowRun.count({ where })).toBe(0);
  });
});
