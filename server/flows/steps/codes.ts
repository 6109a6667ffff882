import { randomInt } from 'node:crypto';
import { z } from 'zod';
import { authConfig } from '@/auth.config';
import { text } from '@/lib/text';
import { findAccount } from '../../accounts/account';
import { attempt, type Target } from '../../accounts/lockout';
import { warningOfClaim, withWarning } from '../../accounts/unconfirmed';
import { hashToken } from '../../crypto/tokens';
import { confirmationCode, factorCode } from '../../delivery/letters';
import type { Letter } from '../../delivery/message';
import { post } from '../../delivery/queue';
import { countMessage, type Occasion } from '../../rate-limits/attempts';
import {
  backTo,
  defineForm,
  established,
  type FlowContext,
  type FormStep,
  type Proceed,
  proceed,
  type Retry,
  retry,
} from '../define';
import type { FlowState } from '../state';

// A code lives in its run's state. So it works in that run alone, and once, as the run's token does.

type Sent = NonNullable<FlowState['code']>;

/** A pasted one may hold spaces or a dash, and a keyboard may give full-width digits. */
export const code = text('Code', 100)
  .transform((typed) => typed.normalize('NFKC').replace(/[\s-]/g, ''))
  .pipe(z.string().min(1, 'Code is required.'));

export const WRONG_CODE = retry({
  errors: { code: 'That code is not right. Check it and try again.' },
});

export function newCode({ state }: FlowContext, sentTo: string): { digits: string; sent: Sent } {
  const digits = String(randomInt(1_000_000)).padStart(6, '0');
  const expiresAt = Date.now() + authConfig.flows.codeLifetime * 1000;
  return {
    digits,
    sent: { hash: hashToken(digits), expiresAt, sentTo, isRepeat: state.code?.sentTo === sentTo },
  };
}

async function sendCode(
  context: FlowContext,
  occasion: Occasion,
  to: string,
  letter: (code: string) => Letter,
): Promise<FlowState> {
  await countMessage(context.tx, context.client, occasion, to);
  const { digits, sent } = newCode(context, to);
  await post(context.tx, { to, letter: letter(digits), expiresAt: new Date(sent.expiresAt) });
  return { code: sent };
}

/** Why it is refused, or undefined if it is right. A wrong one costs the target an attempt. */
export async function refusalOfCode(
  typed: string,
  target: Target,
  context: FlowContext,
  how?: { evenIfLocked: boolean },
): Promise<Retry | undefined> {
  const { hash, expiresAt } = established(context, 'code');
  if (Date.now() >= expiresAt)
    return retry({ errors: { code: 'That code has expired. Ask for a new one.' } });
  return (await attempt(target, context, async () => hashToken(typed) === hash, how))
    ? undefined
    : WRONG_CODE;
}

/** Shows that the user reads what is sent to an address. */
export function confirmAddress(
  id: string,
  addressOf: (context: FlowContext) => string | Promise<string>,
  onProof: (context: FlowContext) => Proceed,
  {
    // In place of a factor, it has a factor's letter and budget, and a lock holds.
    isStepUp = false,
    // In place of a sign-in link, it warns of what one would.
    signsIn = false,
  } = {},
): FormStep {
  return defineForm({
    id,
    view: 'code',
    async enter(context) {
      const address = await addressOf(context);
      if (isStepUp) return sendFactorCode(context, address);
      const account = signsIn ? await findAccount(context.tx, address) : null;
      const warning = await warningOfClaim(context.tx, account, address);
      return sendCode(context, 'confirming', address, (digits) =>
        withWarning(confirmationCode(digits), warning),
      );
    },
    show(context) {
      const { sentTo, isRepeat } = established(context, 'code');
      return { sent: { to: sentTo, isRepeat } };
    },
    input: z.object({ code }),
    async submit(input, context) {
      const identifier = established(context, 'code').sentTo;
      const target =
        context.state.userId === undefined
          ? await findAccount(context.tx, identifier)
          : await context.account();
      const refusal = await refusalOfCode(input.code, target ?? { identifier }, context, {
        evenIfLocked: !isStepUp,
      });
      if (refusal) return refusal;
      const { learned, commit } = onProof(context);
      return proceed({ ...learned, code: undefined }, commit);
    },
    actions: { resend: () => backTo(id) },
  });
}

/** For an address that may have no account yet. */
export const verifyEmail = confirmAddress(
  'verify-email',
  (context) => established(context, 'email'),
  () => proceed({ proofs: ['email'] }),
);

/** Its budget is the account's own, so nobody else can spend it. A tenant's issuer has another. */
export function sendFactorCode(context: FlowContext, address: string): ReturnType<typeof sendCode> {
  const whose = context.state.confinedTo?.identityId ?? established(context, 'userId');
  return sendCode(context, `factor-of-${whose}`, address, factorCode);
}
