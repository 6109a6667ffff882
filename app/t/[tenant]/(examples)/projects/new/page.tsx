import type { Metadata } from 'next';
import { tenantPage } from '@/app/t/[tenant]/tenant-page';
import { RecordForm } from '@/components/permissions/record-form';
import { Page } from '@/components/ui/page';
import { offerFields } from '@/lib/form-fields';
import { tenantPath } from '@/lib/tenants';
import { projects } from '@/server/examples/documents/models';
import { saveProject } from '../actions';
import { PROJECT_FIELDS } from '../fields';

export const metadata: Metadata = { title: 'New project' };

export default tenantPage(async ({ actor }) => {
  actor.requireSome('create', 'project');
  const fields = offerFields(PROJECT_FIELDS, projects.abilities(actor).fields.create);
  const list = tenantPath(actor.tenant.slug, 'projects');
  return (
    <Page
      title="New project"
      description="You will be its lead."
      back={{ href: list, label: 'Projects' }}
    >
      <RecordForm
        action={saveProject}
        fields={fields}
        submitLabel="Create project"
        cancelHref={list}
      />
    </Page>
  );
});
