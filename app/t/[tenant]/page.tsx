import { ShieldOff } from 'lucide-react';
import type { Metadata } from 'next';
import { AbilityList } from '@/components/admin/ability-list';
import { RoleList } from '@/components/admin/role-list';
import { EmptyState } from '@/components/ui/empty-state';
import { Page, Section } from '@/components/ui/page';
import { describeAccess } from '@/server/access/summary';
import { tenantPage } from './tenant-page';

export const metadata: Metadata = { title: 'Overview' };

export default tenantPage(async ({ actor }) => {
  const { roles, resources } = await describeAccess(actor);
  const department = actor.subject.attributes?.department;
  const where = typeof department === 'string' ? `, in the ${department} department` : '';

  return (
    <Page
      title={actor.tenant.name}
      description={`You are signed in as ${actor.user.name}${where}.`}
    >
      {roles.length === 0 ? (
        <EmptyState icon={<ShieldOff />} title="You have no role here">
          Ask an admin of {actor.tenant.name} to give you one.
        </EmptyState>
      ) : (
        <>
          <Section title="Your roles">
            <RoleList roles={roles} />
          </Section>
          <Section title="What you can do">
            <AbilityList resources={resources} />
          </Section>
        </>
      )}
    </Page>
  );
});
