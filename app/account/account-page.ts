import type { ReactNode } from 'react';
import type { Caller } from '@/server/caller';
import { marked } from '@/server/http/doors';
import { reportingOutage } from '@/server/http/failure';
import { firstOfEach, pageCaller, type Query, type SearchParams } from '@/server/http/page';

type Props = { searchParams: Promise<SearchParams> };

/** A page about the signed-in user's own account. */
export function accountPage(
  render: (given: { caller: Caller; query: Query }) => Promise<ReactNode>,
): (props: Props) => Promise<ReactNode> {
  return marked('guarded', async function AccountPage({ searchParams }: Props) {
    const query = firstOfEach(await searchParams);
    return reportingOutage(render({ caller: await pageCaller(), query }));
  });
}
