import type { ReactNode } from 'react';
import { IssuedPermissions } from '@/components/permissions/issued';
import type { Actor } from '@/server/access/actor';
import { tenantPermissions } from '@/server/access/permission-maps';
import { pageActor, showRefusal } from '@/server/http/page';

type Query = Record<string, string | string[] | undefined>;

type Props<Params> = { params: Promise<Params & { tenant: string }>; searchParams: Promise<Query> };

/**
 * A page for a member of the tenant. Next keeps a layout from one page to the next, so each page
 * makes its own check and brings its own PermissionMap.
 */
export function tenantPage<Params = unknown>(
  render: (given: { actor: Actor; params: Params; query: Query }) => Promise<ReactNode>,
): (props: Props<Params>) => Promise<ReactNode> {
  return async function TenantPage(props) {
    const [params, query] = await Promise.all([props.params, props.searchParams]);
    const actor = await pageActor(params.tenant);
    const page = await render({ actor, params, query }).catch(showRefusal);
    return <IssuedPermissions map={tenantPermissions(actor)}>{page}</IssuedPermissions>;
  };
}
