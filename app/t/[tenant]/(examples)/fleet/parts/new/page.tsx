import type { Metadata } from 'next';
import { tenantPage } from '@/gatehouse/next';
import { offerFields, Page, RecordForm, tenantPath } from '@/gatehouse/react';
import { parts } from '@/product/examples/fleet/models';
import { savePart } from '../../actions';
import { partFields } from '../../fields';

export const metadata: Metadata = { title: 'New part' };

export default tenantPage(async ({ actor, query }) => {
  actor.requireSome('create', 'part');
  const fields = offerFields(
    await partFields(actor, { carId: query.car }),
    parts.abilities(actor).fields.create,
  );
  const list = tenantPath(actor.tenant.slug, 'fleet', 'parts');
  return (
    <Page title="New part" back={{ href: list, label: 'Parts' }}>
      <RecordForm action={savePart} fields={fields} submitLabel="Add part" cancelHref={list} />
    </Page>
  );
});
