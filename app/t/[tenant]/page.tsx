import type { Metadata } from 'next';
import { AccessOverview, tenantPage } from '@/gatehouse/next';
import { Page } from '@/gatehouse/react';

export const metadata: Metadata = { title: 'Overview' };

/** A workspace's home. It is yours to change. */
export default tenantPage(async ({ actor }) => {
  const department = actor.subject.attributes?.department;
  const where = typeof department === 'string' ? `, in the ${department} department` : '';
  return (
    <Page
      title={actor.tenant.name}
      description={`You are signed in as ${actor.user.name}${where}.`}
    >
      <AccessOverview actor={actor} />
    </Page>
  );
});
