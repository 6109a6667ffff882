import { credentials } from '../credentials';
import { oneAtATime } from '../one-at-a-time';
import { singleton } from '../singleton';
import { type Answer, recallAnswer, receiptOf, type Sending } from './answers';
import type { Flow, Sender } from './define';
import { flows } from './registry';
import { type Paused, resumeFlow, showForm } from './runner';
import { flowGone, isGone, nullIfGone } from './runs';

const lastInLine = singleton('sending-lines', () => new Map<string, Promise<unknown>>());

/** Calls `first`, unless this sending has had its effect. Then `again` gets the answer that it had. */
export function answeringOnce<Result>(
  sending: Sending | undefined,
  sender: Sender,
  { first, again }: { first(): Promise<Result>; again(answer: Answer): Promise<Result> },
): Promise<Result> {
  if (!sending) return first();
  const recall = (): Promise<Answer | null> =>
    recallAnswer(sending, (answer) => asOfNow(answer, sender));

  // A retry may come while the first request is still at work.
  return oneAtATime(lastInLine(), sending.secret, async () => {
    const earlier = await recall();
    if (earlier) return again(earlier);
    return first().catch(async (error: unknown) => {
      // The first may be on another instance.
      const raced = isGone(error) && (await recall());
      if (raced) return again(raced);
      throw error;
    });
  });
}

/** As `resumeFlow`, and also for the spent token that led to a receipt at which the run still waits. */
export async function resumeOrShowReceipt(among: readonly Flow[], token: string): Promise<Paused> {
  const paused =
    (await resumeFlow(among, token).catch(nullIfGone)) ??
    (await recallAnswer(receiptOf(token), async ({ outcome: { reply } }) =>
      reply.status === 'pending' ? resumeFlow(among, reply.token).catch(nullIfGone) : null,
    ));
  if (!paused) throw flowGone();
  return paused;
}

/** Null once the run has moved on, or the session that it began has ended. */
async function asOfNow(answer: Answer, sender: Sender): Promise<Answer | null> {
  const { reply, cookie } = answer.outcome;
  if (reply.status === 'aborted') return answer;
  if (reply.status === 'done') {
    const token = cookie?.token ?? reply.tokens?.accessToken;
    const isLive = !token || (await credentials().validate(cookie ? 'cookie' : 'access', token));
    return isLive ? answer : null;
  }

  const form = await resumeFlow(flows(), reply.token)
    .then((paused) => showForm(paused, sender))
    .catch(nullIfGone);
  return form && { ...answer, outcome: { reply: { ...reply, ...form } } };
}
