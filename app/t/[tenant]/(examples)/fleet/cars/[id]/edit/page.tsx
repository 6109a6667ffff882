import type { Metadata } from 'next';
import { tenantPage } from '@/gatehouse/next';
import { offerFields, Page, RecordForm, tenantPath } from '@/gatehouse/react';
import { cars } from '@/product/examples/fleet/models';
import { openForEditing } from '../../../../editing';
import { saveCar } from '../../../actions';
import { carFields } from '../../../fields';

export const metadata: Metadata = { title: 'Edit car' };

export default tenantPage<{ id: string }>(async ({ actor, params: { id } }) => {
  const { record: car, editable, version } = await openForEditing(actor, cars, 'car', id);
  const fields = offerFields(await carFields(actor, car), editable, car);
  const href = tenantPath(actor.tenant.slug, 'fleet', 'cars', id);
  return (
    <Page title="Edit car" back={{ href, label: 'Car' }}>
      <RecordForm
        action={saveCar}
        fields={fields}
        hidden={{ id }}
        version={version}
        submitLabel="Save changes"
        cancelHref={href}
      />
    </Page>
  );
});
