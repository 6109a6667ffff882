import type { Metadata } from 'next';
import { tenantPage } from '@/gatehouse/next';
import { offerFields, Page, RecordForm, tenantPath } from '@/gatehouse/react';
import { cars } from '@/product/examples/fleet/models';
import { saveCar } from '../../actions';
import { carFields } from '../../fields';

export const metadata: Metadata = { title: 'New car' };

export default tenantPage(async ({ actor }) => {
  actor.requireSome('create', 'car');
  const fields = offerFields(await carFields(actor), cars.abilities(actor).fields.create);
  const list = tenantPath(actor.tenant.slug, 'fleet');
  return (
    <Page title="New car" back={{ href: list, label: 'Fleet' }}>
      <RecordForm action={saveCar} fields={fields} submitLabel="Add car" cancelHref={list} />
    </Page>
  );
});
