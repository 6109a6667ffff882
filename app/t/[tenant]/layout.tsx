import {
  Boxes,
  Folder,
  Globe,
  House,
  IdCard,
  KeyRound,
  MailPlus,
  Scale,
  ScanSearch,
  ScrollText,
  ShieldCheck,
  Users,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { signOut } from '@/app/actions';
import { Can } from '@/components/permissions/can';
import { PermissionsProvider } from '@/components/permissions/provider';
import { AppShell } from '@/components/shell/app-shell';
import { NavItem } from '@/components/shell/nav-item';
import { NavLink } from '@/components/shell/nav-link';
import { TenantSwitcher } from '@/components/shell/tenant-switcher';
import { PageFor } from '@/components/ui/made-for';
import { PLATFORM } from '@/lib/console/platform';
import { callerTag } from '@/lib/forms';
import type { ResourceType } from '@/lib/permissions';
import type { Ability } from '@/server/access/catalog';
import { accountRights } from '@/server/access/own-account';
import { tenantPermissions } from '@/server/access/permission-maps';
import type { NavigationLink } from '@/server/features/feature';
import { features } from '@/server/features/installed';
import { pageActor } from '@/server/http/page';
import { mayCreateTenant } from '@/server/tenants/create';
import { listTenants } from '@/server/tenants/tenants';

const CONSOLE = [
  { segment: 'members', label: 'Members', Icon: Users, action: 'read', resource: 'member' },
  {
    segment: 'invitations',
    label: 'Invitations',
    Icon: MailPlus,
    action: 'invite',
    resource: 'member',
  },
  { segment: 'roles', label: 'Roles', Icon: IdCard, action: 'read', resource: 'role' },
  { segment: 'policies', label: 'Policies', Icon: Scale, action: 'read', resource: 'policy' },
  {
    segment: 'resource-types',
    label: 'Resource types',
    Icon: Boxes,
    action: 'read',
    resource: 'policy',
  },
  {
    segment: 'access',
    label: 'Access explorer',
    Icon: ScanSearch,
    action: 'inspect',
    resource: 'member',
  },
  {
    segment: 'security',
    label: 'Security',
    Icon: ShieldCheck,
    action: 'read',
    resource: 'securitySetting',
  },
  { segment: 'api-keys', label: 'API keys', Icon: KeyRound, action: 'read', resource: 'apiKey' },
  { segment: 'audit', label: 'Audit log', Icon: ScrollText, action: 'read', resource: 'auditLog' },
] as const;

export default async function TenantLayout({
  params,
  children,
}: LayoutProps<'/t/[tenant]'>): Promise<ReactNode> {
  const actor = await pageActor((await params).tenant);
  const { slug, name } = actor.tenant;
  return (
    <PageFor caller={callerTag(actor)}>
      <PermissionsProvider key={slug} tenant={slug} issued={tenantPermissions(actor)}>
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
          navigation={
            <Navigation
              isOperator={actor.subject.roles.length > 0 && (await accountRights(actor))('operate')}
            />
          }
          signOut={signOut}
        >
          {children}
        </AppShell>
      </PermissionsProvider>
    </PageFor>
  );
}

function Navigation({ isOperator }: { isOperator: boolean }): ReactNode {
  return (
    <>
      <NavLink icon={<House />}>Overview</NavLink>
      {features
        .flatMap((feature) => feature.navigation)
        .map((link) => (
          <FeatureLink key={`${link.segment} ${link.label}`} {...link} />
        ))}
      {CONSOLE.map(({ segment, label, Icon, ...guard }) => (
        <Can<ResourceType> key={segment} {...guard}>
          <NavLink segment={segment} icon={<Icon />}>
            {label}
          </NavLink>
        </Can>
      ))}
      {isOperator && (
        <NavItem href={PLATFORM.tenants} isCurrent={false} icon={<Globe />}>
          Platform
        </NavItem>
      )}
    </>
  );
}

function FeatureLink({ label, segment, icon: Icon = Folder, ...guard }: NavigationLink): ReactNode {
  const link = (
    <NavLink segment={segment} icon={<Icon />}>
      {label}
    </NavLink>
  );
  // The start has checked both names.
  const { resource, action = 'read' } = guard as Partial<Ability>;
  return resource ? <Can<ResourceType> {...{ action, resource }}>{link}</Can> : link;
}
