import type { Metadata } from 'next';
import { tenantPage } from '@/app/t/[tenant]/tenant-page';
import { RecordForm } from '@/components/permissions/record-form';
import { Page } from '@/components/ui/page';
import { offerFields } from '@/lib/form-fields';
import { tenantPath } from '@/lib/tenants';
import { cars } from '@/server/examples/fleet/models';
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
