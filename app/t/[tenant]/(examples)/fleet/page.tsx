import { Car } from 'lucide-react';
import type { Metadata } from 'next';
import { tenantPage } from '@/gatehouse/next';
import { ButtonLink, EmptyState, Page, tenantPath } from '@/gatehouse/react';
import { cars } from '@/product/examples/fleet/models';
import { RecordList } from '../record-list';
import { NewLink, RecordRow } from '../record-row';

export const metadata: Metadata = { title: 'Fleet' };

export default tenantPage(async ({ actor, query }) => {
  const { cursor, limit } = query;
  const page = await cars.list(actor, {
    select: ['name', 'location'],
    cursor,
    limit,
    permissions: true,
  });
  const path = tenantPath(actor.tenant.slug, 'fleet');

  return (
    <Page
      title="Fleet"
      description="The cars that your roles reach, in the whole workspace or at a location."
      actions={
        <div className="flex flex-wrap gap-2">
          <ButtonLink href={`${path}/permissions`}>Permissions</ButtonLink>
          <ButtonLink href={`${path}/parts`}>Parts</ButtonLink>
          <NewLink resource="car" href={`${path}/cars/new`} />
        </div>
      }
    >
      <RecordList
        label="Cars"
        page={page}
        path={path}
        query={query}
        empty={
          <EmptyState icon={<Car />} title="No cars to show">
            Cars appear here when your roles let you read them.
          </EmptyState>
        }
      >
        {({ id, name, location }) => (
          <RecordRow
            key={id}
            resource="car"
            id={id}
            name={name}
            href={`${path}/cars/${id}`}
            editHref={`${path}/cars/${id}/edit`}
          >
            {location?.name}
          </RecordRow>
        )}
      </RecordList>
    </Page>
  );
});
