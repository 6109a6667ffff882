import type { ReactNode } from 'react';
import type { Caller } from '@/server/caller';
import { marked } from '@/server/http/doors';
import { reportingOutage } from '@/server/http/failure';
import {
  firstOfEach,
  pageCaller,
  type Query,
  type SearchParams,
  showRefusal,
} from '@/server/http/page';

type Props<Params> = { params: Promise<Params>; searchParams: Promise<SearchParams> };

/** A page about the signed-in user's own account. */
export function accountPage<Params = unknown>(
  render: (given: { caller: Caller; params: Params; query: Query }) => Promise<ReactNode>,
): (props: Props<Params>) => Promise<ReactNode> {
  return marked('guarded', async function AccountPage(props: Props<Params>) {
    const [params, query] = [await props.params, firstOfEach(await props.searchParams)];
    return reportingOutage(render({ caller: await pageCaller(), params, query })).catch(
      showRefusal,
    );
  });
}
