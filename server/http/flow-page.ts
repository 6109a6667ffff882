import 'server-only';
import { RedirectType, redirect, unstable_rethrow } from 'next/navigation';
import { type Ending, endingOf } from '@/lib/auth/endings';
import type { FlowForm, PageForm } from '@/lib/auth/flow';
import { safeNextPath } from '@/lib/auth/next-path';
import { PATHS, withQuery } from '@/lib/auth/paths';
import { own } from '@/lib/collections';
import { callerTag, type Fields, readFields } from '@/lib/forms';
import { looksLikeToken, randomToken } from '../crypto/tokens';
import type { Answer, Sending } from '../flows/answers';
import { answeringOnce } from '../flows/retries';
import { echoed, type Input, showForm, startFlow, submitForm, viewOf } from '../flows/runner';
import { flowGone, nullIfGone, type Run } from '../flows/runs';
import { product } from '../product/definition';
import { cookieCaller, finish, forgetCaller, leaveFlows } from './caller';
import { clearCookie, readCookie, writeCookie } from './cookies';
import { toProblem } from './failure';
import { addressNaming, nameOf, type Query, resumed, type Visit, visitOf } from './flow-visit';
import { leaveNews } from './news';
import { leaveFor } from './provider-trip';

const OTHER_CALLER =
  'Someone has signed in or out in this browser since this form was opened, so it was not accepted. Reload the page to go on.';

/** The form at which this browser waits in the flow, else its first. It changes nothing. */
export async function openPage(name: string, query: Query): Promise<PageForm> {
  return currentForm(await visitOf(name, query));
}

/** The body of the flows' server action: redirects when the flow is done, else gives the next form. */
export async function submitPage(form: FormData): Promise<PageForm> {
  const fields = readFields(form);
  try {
    const visit = await visitOf(fields.flow ?? '', fields);
    return await submitAt(visit, fields, inputOf(form, fields));
  } catch (error) {
    unstable_rethrow(error);
    return unchanged(fields, (await toProblem(error)).message);
  }
}

async function submitAt(visit: Visit, fields: Fields, input: Input): Promise<PageForm> {
  try {
    if (fields.provider) redirect(await leaveFor(fields.provider, fields.next));
    const sending = await sendingOf(visit, fields, input);
    return await answeringOnce(sending, visit.sender, {
      first: () => send(visit, fields, input, sending),
      again: (earlier) => moveOn(visit, earlier),
    });
  } catch (error) {
    unstable_rethrow(error);
    const { code, message } = await toProblem(error);
    // Another tab has finished it.
    if (code === 'flow_gone' && visit.sender.caller && visit.flow.name === 'login')
      redirect(safeNextPath(visit.start.next));

    const showing = fields.isFresh ? firstForm(visit, fields) : currentForm(visit, fields);
    const shown = await showing.catch(() => undefined);
    if (!shown) return unchanged(fields, message);
    // The request may have had its effect all the same, so the next one counts as its retry.
    const ticket = shown.ticket && { ...shown.ticket, formKey: fields.formKey ?? randomToken() };
    return { ...shown, message, ticket };
  }
}

async function send(
  visit: Visit,
  fields: Fields,
  input: Input,
  sending: Sending | undefined,
): Promise<PageForm> {
  const { flow, start, sender } = visit;
  if (flow.permission && !sender.caller) await leaveToSignIn(visit, fields);
  // A sign-in says for itself whom it is about, and two tabs may both be at one.
  const isForOther = fields.shownTo !== undefined && fields.shownTo !== callerOf(visit);
  if (isForOther && flow.name !== 'login') return unchanged(fields, OTHER_CALLER);

  // A first form starts its run when it is sent, so it never expires while it sits open.
  const found = fields.isFresh
    ? await startFlow(flow, start, sender)
    : await resumed(visit, fields.run);
  if (!found) throw flowGone();
  if ('reason' in found) return ended(found.reason);
  // Another tab has moved the run on.
  if (viewOf(found.form) !== fields.step) return currentForm(visit);

  const outcome = await submitForm(found, input, sender, fields.do, sending);
  const { reply } = outcome;
  if (reply.status === 'pending' && reply.token === found.token)
    return onPage(visit, reply, found.run.isFresh ? undefined : found.run);
  // The new run takes the cookie, after which no sign-out could find the one that had it.
  if (fields.isFresh) await leaveFlows([`flow-${flow.name}`]);
  return moveOn(visit, { outcome, run: found.run });
}

async function moveOn(visit: Visit, { outcome, run }: Answer): Promise<PageForm> {
  const [{ reply }, { flow, start }] = [outcome, visit];
  if (reply.status === 'pending') {
    await writeCookie(`flow-${flow.name}`, reply.token);
    const address = addressNaming(visit, run);
    if (address) redirect(address, RedirectType.replace);
    return onPage(visit, reply, run);
  }

  await clearCookie(`flow-${flow.name}`);
  if (reply.status === 'done') {
    // The flow may have ended the session and begun no other, as a deletion does.
    if (!outcome.cookie && !(await cookieCaller())) await forgetCaller();
    redirect(await finish(outcome));
  }

  const canStartOver = !flow.permission && !flow.beginsElsewhere && start.link === undefined;
  const [typedFirst] = Object.values(run.typed ?? {});
  if (reply.reason === 'cancelled') {
    if (canStartOver) return firstForm(visit, typedFirst);
    redirect(
      flow.permission ? safeNextPath(start.next) : withQuery(PATHS.signIn, { next: start.next }),
    );
  }
  const { title, advice } = wordsFor(reply.reason);
  return canStartOver
    ? { ...(await firstForm(visit, typedFirst)), message: `${title}. ${advice}` }
    : ended(reply.reason);
}

/** For a flow about an account whose session has ended. It begins again after the sign-in. */
async function leaveToSignIn({ flow, start }: Visit, fields: Fields): Promise<never> {
  const { choice, next } = start;
  const isGivenUp = flow.beginsElsewhere || fields.do === 'cancel';
  const back = isGivenUp ? next : withQuery(`${PATHS.profile}/${flow.name}`, { choice, next });
  await forgetCaller();
  await leaveNews('session-ended');
  redirect(withQuery(PATHS.signIn, { next: back }));
}

async function currentForm(visit: Visit, typed?: Fields): Promise<PageForm> {
  const paused = await resumed(visit);
  const form = paused && (await showForm(paused, visit.sender).catch(nullIfGone));
  if (!form) return firstForm(visit, typed);
  return onPage(visit, withValues(form, echoed(paused.form, typed ?? {})), paused.run);
}

async function firstForm(visit: Visit, typed: Fields = {}): Promise<PageForm> {
  const started = await startFlow(visit.flow, visit.start, visit.sender);
  if ('reason' in started) return ended(started.reason);
  const form = await showForm(started, visit.sender);
  if (!form) return ended('account-changed');
  return onPage(visit, withValues(form, echoed(started.form, typed)));
}

/** Without a run, it is a first form. */
function onPage(
  visit: Visit,
  { step, errors, message, data }: FlowForm,
  run?: Pick<Run, 'id'>,
): PageForm {
  const ticket = { formKey: randomToken(), shownTo: callerOf(visit), run: run && nameOf(run) };
  return { step, errors, message, data, isFresh: !run, ticket };
}

function withValues(form: FlowForm, values: Fields): FlowForm {
  return { ...form, data: { ...form.data, values: { ...form.data?.values, ...values } } };
}

function callerOf({ sender }: Visit): string {
  return sender.caller ? callerTag(sender.caller) : 'nobody';
}

async function sendingOf(
  { flow }: Visit,
  { formKey = '' }: Fields,
  input: Input,
): Promise<Sending | undefined> {
  if (!looksLikeToken(formKey)) return undefined;
  const held = [(await readCookie(`flow-${flow.name}`)) ?? '', (await readCookie('session')) ?? ''];
  return { secret: `page:${formKey}`, content: JSON.stringify(input), held };
}

/** Checkboxes that share a name such as `consents[]` make a list. `picked` is the API's `choice`. */
function inputOf(form: FormData, fields: Fields): Input {
  const lists = Object.keys(fields).filter((name) => name.endsWith('[]'));
  return {
    ...fields,
    choice: fields.picked,
    ...Object.fromEntries(lists.map((name) => [name.slice(0, -2), form.getAll(name)])),
  };
}

/** The page keeps the form that it has. */
function unchanged({ step = '' }: Fields, message: string): PageForm {
  return { step, message, isUnchanged: true };
}

function ended(reason: string): PageForm {
  return { step: 'ended', data: { reason, ending: own(product.endings, reason) } };
}

function wordsFor(reason: string): Ending {
  return own(product.endings, reason) ?? endingOf(reason);
}
