import type { ReactNode } from 'react';
import { IssuedPermissions } from '@/components/permissions/issued';
import { PageFor } from '@/components/ui/made-for';
import { callerTag } from '@/lib/forms';
import type { Actor } from '@/server/access/actor';
import { tenantPermissions } from '@/server/access/permission-maps';
import { asMember, marked } from '@/server/http/doors';
import { reportingOutage } from '@/server/http/failure';
import {
  firstOfEach,
  pageActor,
  type Query,
  type SearchParams,
  showRefusal,
} from '@/server/http/page';

type Props<Params> = {
  params: Promise<Params & { tenant: string }>;
  searchParams: Promise<SearchParams>;
};

/**
 * A page for a member of the tenant. Next keeps a layout from one page to the next, so each page
 * makes its own check and brings its own PermissionMap.
 */
export function tenantPage<Params = unknown>(
  render: (given: { actor: Actor; params: Params; query: Query }) => Promise<ReactNode>,
): (props: Props<Params>) => Promise<ReactNode> {
  return marked('guarded', async function TenantPage(props: Props<Params>) {
    const [params, given] = await Promise.all([props.params, props.searchParams]);
    const actor = await pageActor(params.tenant);
    const page = await reportingOutage(
      asMember(actor, undefined, () => render({ actor, params, query: firstOfEach(given) })),
    ).catch(showRefusal);
    return (
      <IssuedPermissions map={tenantPermissions(actor)}>
        <PageFor caller={callerTag(actor)}>{page}</PageFor>
      </IssuedPermissions>
    );
  });
}
