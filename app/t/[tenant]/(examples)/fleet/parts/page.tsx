import type { Metadata } from 'next';
import { tenantPage } from '@/gatehouse/next';
import { Page, tenantPath } from '@/gatehouse/react';
import { NewLink } from '../../record-row';
import { partList } from '../part-list';

export const metadata: Metadata = { title: 'Parts' };

export default tenantPage(async ({ actor, query }) => {
  const fleet = tenantPath(actor.tenant.slug, 'fleet');
  return (
    <Page
      title="Parts"
      description="Those at your locations, and those of your locations’ cars."
      back={{ href: fleet, label: 'Fleet' }}
      actions={<NewLink resource="part" href={`${fleet}/parts/new`} />}
    >
      {await partList(actor, { path: `${fleet}/parts`, query })}
    </Page>
  );
});
