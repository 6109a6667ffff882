import { z } from 'zod';
import type { Option } from '@/lib/auth/flow';
import { notify } from '../accounts/notify';
import { recordEvent } from '../audit/events';
import { factorsChanged } from '../delivery/letters';
import { replaceBackupCodes } from '../factors/backup-codes';
import { possibleChanges, removeFactor } from '../factors/factors';
import {
  abort,
  defineFlow,
  defineForm,
  established,
  type FlowContext,
  proceed,
  type Task,
  type TaskStep,
} from './define';
import { chooseFactor, enrolFactor, showBackupCodes } from './steps/enrol-factor';
import { renewCookie } from './steps/start-session';
import { stepUp } from './steps/step-up';

/** A page that already knows what its user wants skips the menu. */
const takeGivenChoice: TaskStep = {
  id: 'take-given-choice',
  when: ({ given }) => given.choice !== undefined,
  run: async (context) =>
    (await optionFor(context, context.given.choice))
      ? proceed({ choice: context.given.choice })
      : abort('not-allowed'),
};

const applyChange: Task = async (context) => {
  const [account, choice, { tx, client }] = [
    await context.account(),
    established(context, 'choice'),
    context,
  ];
  if (!(await optionFor(context, choice))) return abort('not-allowed');

  const factor = account.factors.find(({ id }) => choice === `remove:${id}`);
  if (factor) return proceed({ stamp: await removeFactor(tx, account, factor, client) });

  await recordEvent(tx, { user: account, client }, 'backup-codes.replaced', {});
  await notify(tx, account, factorsChanged('Your backup codes were replaced', client));
  return proceed({ backupCodes: await replaceBackupCodes(tx, account.id) });
};

const confirmChange = defineForm({
  id: 'confirm-factor-change',
  when: ({ state }) => state.choice !== undefined && !state.choice.startsWith('add:'),
  async show(context) {
    const option = await optionFor(context, context.state.choice);
    return { options: option ? [option] : [] };
  },
  input: z.object({}),
  submit: () => proceed({}, applyChange),
});

export const manageMfa = defineFlow(
  'manage-mfa',
  [
    ...stepUp,
    takeGivenChoice,
    chooseFactor('manage-mfa', changesOf),
    ...enrolFactor,
    confirmChange,
    showBackupCodes,
    renewCookie,
  ],
  { permission: 'manageMfa' },
);

async function changesOf(context: FlowContext): Promise<Option[]> {
  return possibleChanges(await context.account(), await context.policy('mfa'));
}

async function optionFor(
  context: FlowContext,
  choice: string | undefined,
): Promise<Option | undefined> {
  return (await changesOf(context)).find(({ value }) => value === choice);
}
