import { createElement, type ReactNode } from 'react';
import { PageFor } from '@/components/ui/made-for';
import { callerTag } from '@/lib/forms';
import type { Caller } from '@/server/caller';
import { asUser, marked, type Openness } from '@/server/http/doors';
import { reportingOutage } from '@/server/http/failure';
import {
  firstOfEach,
  pageCaller,
  type Query,
  type SearchParams,
  showRefusal,
} from '@/server/http/page';

type Props<Params> = { params: Promise<Params>; searchParams: Promise<SearchParams> };

/** A page for a signed-in user, outside any tenant. */
export function accountPage<Params = unknown>(
  render: (given: { caller: Caller; params: Params; query: Query }) => Promise<ReactNode>,
  openness: Openness = {},
): (props: Props<Params>) => Promise<ReactNode> {
  return marked('guarded', async function AccountPage(props: Props<Params>) {
    const [params, query] = [await props.params, firstOfEach(await props.searchParams)];
    const caller = await pageCaller();
    const page = await reportingOutage(
      asUser(caller, openness, () => render({ caller, params, query })),
    ).catch(showRefusal);
    return createElement(PageFor, { caller: callerTag(caller) }, page);
  });
}
