import { z } from 'zod';
import type { FactorKind } from '@/lib/auth/factors';
import type { Option } from '@/lib/auth/flow';
import { line, orBlank, text } from '@/lib/text';
import { describeDevice } from '../../delivery/user-agent';
import { countBackupCodes, replaceBackupCodes } from '../../factors/backup-codes';
import { addFactor, type NewFactor, possibleChanges } from '../../factors/factors';
import { creationOptions, credential, verifyCreation } from '../../factors/passkeys';
import { describeKey, newTotpKey, stepOf, totpKeys } from '../../factors/totp';
import { setAddress } from '../../self-service/addresses';
import {
  abort,
  backTo,
  defineForm,
  established,
  type FlowContext,
  type FormStep,
  onlyIf,
  proceed,
  retry,
  type Step,
  type Task,
} from '../define';
import { withFactor } from '../state';
import { proveAddress } from './address';
import { code, WRONG_CODE } from './codes';

// Nothing is written until it is confirmed, so giving up halfway leaves the account as it was.

const MENU = 'choose-factor';

/** `view` tells a forced enrolment from a user's own visit. */
export function chooseFactor(
  view: string,
  optionsOf: (context: FlowContext) => Promise<Option[]>,
): FormStep {
  return defineForm({
    id: MENU,
    view,
    when: ({ state }) => state.choice === undefined,
    show: async (context) => ({ options: await optionsOf(context) }),
    input: z.object({ choice: text('A choice', 100) }),
    async submit({ choice }, context) {
      const isOffered = (await optionsOf(context)).some(({ value }) => value === choice);
      return isOffered
        ? proceed({ choice })
        : retry({ errors: { choice: 'Choose one of these.' } });
    },
  });
}

const enrolTotp = defineForm({
  id: 'enrol-totp',
  enter: () => ({ totpKey: newTotpKey() }),
  async show(context) {
    const [{ issuer }, { email }] = [await context.policy('mfa'), await context.account()];
    return { email, totp: describeKey(established(context, 'totpKey'), issuer, email) };
  },
  input: z.object({ code }),
  async submit(input, context) {
    const key = established(context, 'totpKey');
    const step = await stepOf(key, input.code);
    if (step === null) return WRONG_CODE;
    return proceed(
      { totpKey: undefined },
      saving({ kind: 'totp', sealed: await totpKeys.seal(key), counter: step }),
    );
  },
});

const enrolPasskey = defineForm({
  id: 'enrol-passkey',
  async show(context) {
    const [{ issuer }, account] = [await context.policy('mfa'), await context.account()];
    return {
      email: account.email,
      passkeyCreation: await creationOptions(context.runId, account, issuer),
    };
  },
  input: z.object({ credential, name: orBlank(line('Name', 100)) }),
  echo: ['name'],
  async submit(input, { runId, tx, client }) {
    const passkey = await verifyCreation(input.credential, runId);
    if (
      !passkey ||
      (await tx.factor.count({ where: { credentialId: passkey.credentialId } })) > 0
    ) {
      return retry({ message: 'That passkey could not be added. Try again, or use another.' });
    }
    return proceed(
      {},
      saving({
        ...passkey,
        kind: 'passkey',
        label: input.name ?? describeDevice(client.userAgent).device,
      }),
    );
  },
});

const saveChannel: Task = (context) => {
  const { channel, address } = established(context, 'address');
  return saving({ kind: channel, label: address })(context);
};

export const enrolFactor: readonly Step[] = [
  ...adding('totp', [enrolTotp]),
  ...adding('passkey', [enrolPasskey]),
  ...adding('email', proveAddress('enrol-email', 'email', saveChannel)),
  ...adding('sms', proveAddress('enrol-sms', 'sms', saveChannel)),
];

export const showBackupCodes = defineForm({
  id: 'backup-codes',
  isReceipt: true,
  when: ({ state }) => state.backupCodes,
  show: async ({ state, account }) => ({
    email: (await account()).email,
    backupCodes: state.backupCodes,
  }),
  input: z.object({}),
  submit: () => proceed({ backupCodes: undefined }),
});

function adding(kind: FactorKind, forms: FormStep[]): Step[] {
  const toMenu = {
    'another-way': () => backTo(MENU, { choice: undefined, totpKey: undefined, code: undefined }),
  };
  const withWayBack = forms.map((form) => ({ ...form, actions: { ...form.actions, ...toMenu } }));
  return onlyIf(({ state }) => state.choice === `add:${kind}`, withWayBack);
}

function saving(factor: NewFactor): Task {
  return async (context) => {
    const [account, mfa, { tx, client, state }] = [
      await context.account(),
      await context.policy('mfa'),
      context,
    ];
    if (!possibleChanges(account, mfa).some(({ value }) => value === state.choice))
      return abort('not-allowed');

    let stamp = await addFactor(tx, account, factor, client);
    if (factor.kind === 'sms' && factor.label && mfa.promotesPhone && !account.phone) {
      stamp = (await setAddress(tx, account, ['sms', factor.label], client)) ?? stamp;
    }
    const hasCodes = (await countBackupCodes(tx, account.id)) > 0;
    const backupCodes = hasCodes ? undefined : await replaceBackupCodes(tx, account.id);
    return proceed({
      stamp,
      backupCodes,
      ...withFactor(state, factor.kind),
    });
  };
}
