import type { Metadata } from 'next';
import { tenantPage } from '@/app/t/[tenant]/tenant-page';
import { RecordForm } from '@/components/permissions/record-form';
import { Page } from '@/components/ui/page';
import { offerFields } from '@/lib/form-fields';
import { tenantPath } from '@/lib/tenants';
import { parts } from '@/server/examples/fleet/models';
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
