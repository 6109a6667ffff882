import type { Metadata } from 'next';
import { tenantPage } from '@/app/t/[tenant]/tenant-page';
import { RecordForm } from '@/components/permissions/record-form';
import { Page } from '@/components/ui/page';
import { offerFields } from '@/lib/form-fields';
import { tenantPath } from '@/lib/tenants';
import { projects } from '@/server/examples/documents/models';
import { openForEditing } from '../../../editing';
import { saveProject } from '../../actions';
import { PROJECT_FIELDS } from '../../fields';

export const metadata: Metadata = { title: 'Edit project' };

export default tenantPage<{ id: string }>(async ({ actor, params: { id } }) => {
  const {
    record: project,
    editable,
    version,
  } = await openForEditing(actor, projects, 'project', id);
  const href = tenantPath(actor.tenant.slug, 'projects', id);
  return (
    <Page title="Edit project" back={{ href, label: 'Project' }}>
      <RecordForm
        action={saveProject}
        fields={offerFields(PROJECT_FIELDS, editable, project)}
        hidden={{ id }}
        version={version}
        submitLabel="Save changes"
        cancelHref={href}
      />
    </Page>
  );
});
