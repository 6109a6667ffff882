import 'server-only';
import { headers } from 'next/headers';
import { forbidden, notFound, redirect, unstable_rethrow } from 'next/navigation';
import { cache } from 'react';
import { PATHS, withQuery } from '@/lib/auth/paths';
import type { Actor } from '../access/actor';
import type { Caller } from '../caller';
import { Problem, type ProblemCode } from '../problem';
import { cookieCaller } from './caller';
import { admitPerson } from './doors';
import { reportingOutage } from './failure';
import { readStamp } from './stamp';

export type SearchParams = Record<string, string | string[] | undefined>;

export type Query = Record<string, string | undefined>;

/** By the tenant's admins, or its security settings. */
const KEPT_OUT: readonly ProblemCode[] = [
  'verification_required',
  'email_not_allowed',
  'suspended',
];

/** Next renders the page for a refusal along with every other, so all share one answer. */
const cookieOfPage = cache(cookieCaller);

/** For a page that only words itself by the session. In an outage, another part says so. */
export function sessionOfPage(): Promise<Caller | null> {
  return cookieOfPage().catch((error: unknown) => {
    unstable_rethrow(error);
    return null;
  });
}

/** The signed-in user. Anyone else goes to the sign-in page, and then comes back. */
export const pageCaller = cache(async (): Promise<Caller> => {
  return (await cookieOfPage()) ?? redirect(await leadingBack(PATHS.signIn));
});

/** A layout and its page both ask, and share one answer within a request. */
export const pageActor = cache(async (slug: string): Promise<Actor> => {
  const caller = await pageCaller();
  return reportingOutage(admitPerson(caller, slug)).catch(async (error: unknown) => {
    const isKeptOut = error instanceof Problem && KEPT_OUT.includes(error.code);
    return isKeptOut ? redirect(await leadingBack(`${PATHS.enter}/${slug}`)) : showRefusal(error);
  });
});

/** Turns a service's refusal into the page for it. */
export function showRefusal(error: unknown): never {
  if (error instanceof Problem && error.status === 403) forbidden();
  // A page's only input is its address, so bad input means that there is no such page.
  if (error instanceof Problem && (error.status === 404 || error.status === 400)) notFound();
  throw error;
}

/** Of a parameter that is given twice, the first. */
export function firstOfEach(given: SearchParams): Query {
  return Object.fromEntries(
    Object.entries(given).map(([name, value]) => [name, [value].flat()[0]]),
  );
}

async function leadingBack(path: string): Promise<string> {
  const [pathname = '/', search] = readStamp(await headers()).path?.split('?') ?? [];
  const query = new URLSearchParams(search);
  // Next's own cache key for client navigations.
  query.delete('_rsc');
  const next = query.size > 0 ? `${pathname}?${query}` : pathname;
  return withQuery(path, { next });
}

/** For a page whose form fills its address: what is wrong with that is shown beside the form. */
export async function orFault<Answer>(
  asking: Promise<Answer> | undefined,
): Promise<{ answer?: Answer; fault?: string }> {
  try {
    return { answer: await asking };
  } catch (error) {
    if (error instanceof Problem && [400, 404].includes(error.status))
      return { fault: error.message };
    throw error;
  }
}
