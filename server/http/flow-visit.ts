import 'server-only';
import { headers } from 'next/headers';
import { safeNextPath } from '@/lib/auth/next-path';
import { MAX_GIVEN_LENGTH } from '../flows/api';
import type { Flow, Sender } from '../flows/define';
import { flowNamed } from '../flows/registry';
import { resumeOrShowReceipt } from '../flows/retries';
import type { Paused, Start } from '../flows/runner';
import { flowGone, nullIfGone, type Run } from '../flows/runs';
import { settings } from '../settings';
import { cookieCaller, senderOf } from './caller';
import { readCookie } from './cookies';
import { readStamp } from './stamp';

// Pages keep a flow's token in an HttpOnly cookie, which binds the run to the browser that began it.
// The page's address names the run too. So a reload resumes it, and a link to the page starts afresh.

/** A browser at a flow's page. */
export type Visit = { flow: Flow; start: Start; sender: Sender; address?: URL };

export type Query = Readonly<Record<string, string | undefined>>;

export async function visitOf(name: string, { next, link, choice }: Query): Promise<Visit> {
  const [flow, address] = [flowNamed(name), await pageAddress()];
  if (!flow) throw flowGone();
  const start = {
    next,
    link: link?.slice(0, MAX_GIVEN_LENGTH),
    choice: choice?.slice(0, MAX_GIVEN_LENGTH),
    isInAddress: address !== undefined,
  };
  return { flow, start, address, sender: await senderOf(await cookieCaller()) };
}

/** The browser's run, if it is the one that is meant: `named` by a form, or else by the address. */
export async function resumed(
  { flow, start, address }: Visit,
  named?: string,
): Promise<Paused | null> {
  const token = await readCookie(`flow-${flow.name}`);
  const paused = token && (await resumeOrShowReceipt([flow], token).catch(nullIfGone));
  if (!paused) return null;

  const { run, form } = paused;
  if (run.given.link !== start.link || run.given.choice !== start.choice) return null;
  const meant = named ?? (run.isInAddress ? address?.searchParams.get('run') : nameOf(run));
  if (meant !== nameOf(run) && !flow.resumesAt?.includes(form.id)) return null;

  // Someone who follows another deep link while the run waits wants to end up there.
  const next = safeNextPath(start.next);
  if (next === '/' || next === run.next) return paused;
  return { ...paused, run: { ...run, next, state: { ...run.state, next: undefined } } };
}

/** Where to go for the address to name the run. Undefined if it does, or need not. */
export function addressNaming(
  { address }: Visit,
  run: Pick<Run, 'id' | 'isInAddress'>,
): string | undefined {
  if (!address || !run.isInAddress || address.searchParams.get('run') === nameOf(run)) return;
  const query = new URLSearchParams(address.search);
  query.set('run', nameOf(run));
  return `${safeNextPath(address.pathname)}?${query}`;
}

export async function runInAddress(): Promise<string | undefined> {
  return (await pageAddress())?.searchParams.get('run') ?? undefined;
}

/** It is no secret, and opens nothing without the cookie. */
export function nameOf({ id }: Pick<Run, 'id'>): string {
  return id.slice(0, 8);
}

async function pageAddress(): Promise<URL | undefined> {
  const { path } = readStamp(await headers());
  return path ? new URL(path, settings().appUrl) : undefined;
}
