import { Folder, House, KeyRound, MailPlus, Users } from 'lucide-react';
import type { ReactNode } from 'react';
import { signOut } from '@/app/actions';
import { Can } from '@/components/permissions/can';
import { PermissionsProvider } from '@/components/permissions/provider';
import { AppShell } from '@/components/shell/app-shell';
import { NavLink } from '@/components/shell/nav-link';
import { TenantSwitcher } from '@/components/shell/tenant-switcher';
import type { ResourceType } from '@/lib/permissions';
import { tenantPermissions } from '@/server/access/permission-maps';
import { features } from '@/server/features/registry';
import { pageActor } from '@/server/http/page';
import { mayCreateTenant } from '@/server/tenants/create';
import { listTenants } from '@/server/tenants/tenants';

export default async function TenantLayout({
  params,
  children,
}: LayoutProps<'/t/[tenant]'>): Promise<ReactNode> {
  const actor = await pageActor((await params).tenant);
  const { slug, name } = actor.tenant;
  return (
    <PermissionsProvider
      key={`${actor.user.id}:${slug}`}
      tenant={slug}
      issued={tenantPermissions(actor)}
    >
      <AppShell
        user={actor.user}
        area="Workspace"
        switcher={
          <TenantSwitcher
            current={{ slug, name }}
            tenants={await listTenants(actor)}
            mayCreate={await mayCreateTenant(actor)}
          />
        }
        navigation={<Navigation />}
        signOut={signOut}
      >
        {children}
      </AppShell>
    </PermissionsProvider>
  );
}

function Navigation(): ReactNode {
  return (
    <>
      <NavLink icon={<House />}>Overview</NavLink>
      {features
        .flatMap((feature) => feature.navigation)
        .map(({ label, segment, resource }) => (
          <Can<ResourceType> key={segment} action="read" resource={resource}>
            <NavLink segment={segment} icon={<Folder />}>
              {label}
            </NavLink>
          </Can>
        ))}
      <Can action="read" resource="member">
        <NavLink segment="members" icon={<Users />}>
          Members
        </NavLink>
      </Can>
      <Can action="invite" resource="member">
        <NavLink segment="invitations" icon={<MailPlus />}>
          Invitations
        </NavLink>
      </Can>
      <Can action="read" resource="apiKey">
        <NavLink segment="api-keys" icon={<KeyRound />}>
          API keys
        </NavLink>
      </Can>
    </>
  );
}
