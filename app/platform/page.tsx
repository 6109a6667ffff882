import { Building2, Plus } from 'lucide-react';
import type { Metadata } from 'next';
import { ButtonLink } from '@/components/ui/button';
import { CardList } from '@/components/ui/card';
import { EmptyState } from '@/components/ui/empty-state';
import { Filters, SearchField } from '@/components/ui/filters';
import { TextLink } from '@/components/ui/link';
import { Page } from '@/components/ui/page';
import { Pager } from '@/components/ui/pager';
import { Setting } from '@/components/ui/setting';
import { TimeAgo } from '@/components/ui/time-ago';
import { PATHS } from '@/lib/auth/paths';
import { PLATFORM } from '@/lib/console/platform';
import { tenantPath } from '@/lib/tenants';
import { counted } from '@/lib/text';
import { listAllTenants } from '@/server/platform/tenants';
import { accountPage } from '../account/account-page';

export const metadata: Metadata = { title: 'Workspaces' };

export default accountPage(async ({ caller, query }) => {
  const { items, nextCursor } = await listAllTenants(caller, query);
  return (
    <Page
      title="Workspaces"
      description="Every workspace on the platform, newest first. You are an admin of each."
      actions={
        <ButtonLink look="primary" href={PATHS.newWorkspace}>
          <Plus />
          New workspace
        </ButtonLink>
      }
    >
      <Filters path={PLATFORM.tenants}>
        <SearchField label="Name or address" value={query.search} />
      </Filters>
      {items.length === 0 ? (
        <EmptyState icon={<Building2 />} title="No workspaces to show">
          Try another search, or create one.
        </EmptyState>
      ) : (
        <CardList label="Workspaces">
          {items.map(({ slug, name, members, createdAt }) => (
            <Setting
              key={slug}
              name={<TextLink href={`${PLATFORM.tenant}/${slug}`}>{name}</TextLink>}
              actions={
                <ButtonLink href={tenantPath(slug)} aria-label={`Enter ${name}`}>
                  Enter
                </ButtonLink>
              }
            >
              {tenantPath(slug)} · {counted(members, 'member')} · Created{' '}
              <TimeAgo date={new Date(createdAt)} />
            </Setting>
          ))}
        </CardList>
      )}
      <Pager path={PLATFORM.tenants} query={query} nextCursor={nextCursor} />
    </Page>
  );
});
