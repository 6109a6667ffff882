import type { Metadata } from 'next';
import { tenantPage } from '@/app/t/[tenant]/tenant-page';
import { RecordForm } from '@/components/permissions/record-form';
import { Page } from '@/components/ui/page';
import { offerFields } from '@/lib/form-fields';
import { tenantPath } from '@/lib/tenants';
import { cars } from '@/server/examples/fleet/models';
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
