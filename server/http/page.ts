import 'server-only';
import { headers } from 'next/headers';
import { forbidden, notFound, redirect } from 'next/navigation';
import { cache, type ReactNode } from 'react';
import type { Actor } from '../access/actor';
import { enterTenant } from '../access/enter';
import type { Caller } from '../credentials/validate';
import { Problem } from '../problem';
import { cookieCaller } from './caller';
import { readStamp } from './stamp';

export type Query = Record<string, string | string[] | undefined>;

type Props<Params> = { params: Promise<Params & { tenant: string }>; searchParams: Promise<Query> };

/** The signed-in user. Anyone else goes to the sign-in page, and then comes back. */
export const pageCaller = cache(async (): Promise<Caller> => {
  return (await cookieCaller()) ?? redirect(await signInPath());
});

/** A layout and its page both ask, and share one answer within a request. */
export const pageActor = cache(async (slug: string): Promise<Actor> => {
  return enterTenant(await pageCaller(), slug).catch(showRefusal);
});

/** A page under `/t/[tenant]`. Each makes its own check: Next can render it without its layout. */
export function tenantPage<Params = unknown>(
  render: (given: { actor: Actor; params: Params; query: Query }) => Promise<ReactNode>,
): (props: Props<Params>) => Promise<ReactNode> {
  return async function TenantPage(props) {
    const [params, query] = await Promise.all([props.params, props.searchParams]);
    return render({ actor: await pageActor(params.tenant), params, query }).catch(showRefusal);
  };
}

function showRefusal(error: unknown): never {
  if (error instanceof Problem && error.status === 403) forbidden();
  // A page's only input is its address, so bad input means that there is no such page.
  if (error instanceof Problem && (error.status === 404 || error.status === 400)) notFound();
  throw error;
}

async function signInPath(): Promise<string> {
  const [pathname = '/', search] = readStamp(await headers()).path?.split('?') ?? [];
  const query = new URLSearchParams(search);
  // Next's own cache key for client navigations.
  query.delete('_rsc');
  const next = query.size > 0 ? `${pathname}?${query}` : pathname;
  return next === '/' ? '/sign-in' : `/sign-in?${new URLSearchParams({ next })}`;
}
