import type { Metadata } from 'next';
import { tenantPage } from '@/app/t/[tenant]/tenant-page';
import { RecordForm } from '@/components/permissions/record-form';
import { Page } from '@/components/ui/page';
import { offerFields } from '@/lib/form-fields';
import { tenantPath } from '@/lib/tenants';
import { forbidden } from '@/server/access/actor';
import { cars } from '@/server/examples/fleet/models';
import { saveCar } from '../../../actions';
import { carFields } from '../../../fields';

export const metadata: Metadata = { title: 'Edit car' };

export default tenantPage<{ id: string }>(async ({ actor, params: { id } }) => {
  const [car, { actions, editable }] = await Promise.all([
    cars.get(actor, id),
    cars.abilitiesOn(actor, id),
  ]);
  if (!actions.includes('update')) throw forbidden('update', 'car', true);
  const fields = offerFields(await carFields(actor, car), editable, car);
  const href = tenantPath(actor.tenant.slug, 'fleet', 'cars', id);
  return (
    <Page title="Edit car" back={{ href, label: 'Car' }}>
      <RecordForm
        action={saveCar}
        fields={fields}
        hidden={{ id }}
        submitLabel="Save changes"
        cancelHref={href}
      />
    </Page>
  );
});
