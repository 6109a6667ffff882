import { z } from 'zod';
import { maskAddress } from '@/lib/auth/factors';
import { kindOf } from '@/lib/auth/identifier';
import { type Account, findAccount, loadAccount } from '../../accounts/account';
import { createLink, findLink, redeemLink } from '../../accounts/links';
import { warningOfClaim, withWarning } from '../../accounts/unconfirmed';
import { hashToken } from '../../crypto/tokens';
import { canText } from '../../delivery/channels';
import type { Letter } from '../../delivery/message';
import { channelOf, post } from '../../delivery/queue';
import { Problem } from '../../problem';
import { countMessage, hasRoomForMessage } from '../../rate-limits/attempts';
import {
  abort,
  backTo,
  defineForm,
  established,
  type FlowContext,
  type FormStep,
  proceed,
  type Task,
} from '../define';
import { code, newCode, refusalOfCode } from './codes';

/** A mail scanner opens every link, so only sending this form uses one up. */
export const openLink = defineForm({
  id: 'link',
  when: ({ given }) => given.link !== undefined,
  async show({ tx, flow, given }) {
    const link = await findLink(tx, flow, hashToken(given.link ?? ''));
    if (!link) return { reason: flow };
    const warning = await warningOfClaim(tx, await loadAccount(tx, link.user.id), link.sentTo);
    return { reason: flow, email: maskAddress(link.sentTo), warning };
  },
  input: z.object({}),
  submit: (_input, { given }) => proceed({}, redeeming(hashToken(given.link ?? ''))),
});

export async function refuseDeadLink({
  tx,
  flow,
  given,
  isFresh,
}: FlowContext): Promise<string | undefined> {
  const isDead =
    isFresh && given.link !== undefined && !(await findLink(tx, flow, hashToken(given.link)));
  return isDead ? 'link-gone' : undefined;
}

/** Sends both to `state.identifier`. Without such an account it does the same work, and says the same. */
export function awaitLinkOrCode(
  letter: (code: string, token: string) => Letter,
  how?: { evenIfLocked: boolean },
): FormStep {
  return defineForm({
    id: 'code',
    when: ({ state }) => state.userId === undefined,
    async enter(context) {
      const [identifier, { tx, flow, client, state }] = [
        established(context, 'identifier'),
        context,
      ];
      await countMessage(tx, client, 'asked', identifier);
      const account = await findAccount(tx, identifier);
      const address = account?.status === 'active' ? await addressFor(account, context) : undefined;
      // A username and an address lead to one inbox. Counted under its own key, whatever was typed.
      const hasRoom = await hasRoomForMessage(tx, 'inbox', address ?? identifier);
      const to = hasRoom ? address : undefined;

      await tx.link.deleteMany({ where: { hash: state.code?.linkHash ?? '' } });
      const owner =
        account && to ? { userId: account.id, stamp: account.stamp } : { userId: null, stamp: 0 };
      const { next } = await context.situation();
      const { token, hash, expiresAt } = await createLink(tx, {
        ...owner,
        flow,
        sentTo: to ?? '',
        next,
      });
      const { digits, sent } = newCode(context, identifier);
      const warning = await warningOfClaim(tx, account, to);
      await post(tx, { to, letter: withWarning(letter(digits, token), warning), expiresAt });
      return { code: { ...sent, linkHash: hash } };
    },
    show(context) {
      const { sentTo, isRepeat } = established(context, 'code');
      return { sent: { to: sentTo, isRepeat, hasLink: true, isUncertain: true } };
    },
    input: z.object({ code }),
    async submit(input, context) {
      const identifier = established(context, 'identifier');
      const target = (await findAccount(context.tx, identifier)) ?? { identifier };
      const refusal = await refusalOfCode(input.code, target, context, how).catch(pointToLink);
      return (
        refusal ??
        proceed({ code: undefined }, redeeming(established(context, 'code').linkHash ?? ''))
      );
    },
    actions: { resend: () => backTo('code') },
  });
}

/** Anyone can spend the budget for these codes, but a link takes no guess. */
function pointToLink(error: unknown): never {
  if (!(error instanceof Problem) || error.code !== 'too_many_attempts') throw error;
  const message = `${error.message} The link in the message still works.`;
  throw new Problem(error.code, message, error.details);
}

function redeeming(hash: string): Task {
  return async ({ tx, flow, given }) => {
    const link = await redeemLink(tx, flow, hash);
    if (!link) return abort('link-gone');
    const { user, stamp, sentTo } = link;
    // A code is typed in the run that asked for it, which knows best where its user is going now.
    const next = given.link === undefined ? undefined : link.next;
    const channel = channelOf(sentTo);
    return proceed({ userId: user.id, stamp, channel, reachedAt: sentTo, proofs: [channel], next });
  };
}

async function addressFor({ email, phone }: Account, context: FlowContext): Promise<string> {
  const policy = await context.policy('recoveryChannel');
  const isText =
    policy === 'typed' ? kindOf(established(context, 'identifier')) === 'phone' : policy === 'sms';
  return isText && phone && canText() ? phone : email;
}
