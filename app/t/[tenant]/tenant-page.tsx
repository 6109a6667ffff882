import type { ReactNode } from 'react';
import { IssuedPermissions } from '@/components/permissions/issued';
import type { Actor } from '@/server/access/actor';
import { tenantPermissions } from '@/server/access/permission-maps';
import { marked } from '@/server/http/doors';
import { pageActor, showRefusal } from '@/server/http/page';

/** Of a parameter that is given twice, the first. */
type Query = Record<string, string | undefined>;

type Props<Params> = {
  params: Promise<Params & { tenant: string }>;
  searchParams: Promise<Record<string, string | string[] | undefined>>;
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
    const query = Object.fromEntries(
      Object.entries(given).map(([name, value]) => [name, [value].flat()[0]]),
    );
    const actor = await pageActor(params.tenant);
    const page = await render({ actor, params, query }).catch(showRefusal);
    return <IssuedPermissions map={tenantPermissions(actor)}>{page}</IssuedPermissions>;
  });
}
