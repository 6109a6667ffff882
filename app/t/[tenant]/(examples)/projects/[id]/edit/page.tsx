import type { Metadata } from 'next';
import { tenantPage } from '@/gatehouse/next';
import { offerFields, Page, RecordForm, tenantPath } from '@/gatehouse/react';
import { projects } from '@/product/examples/documents/models';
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
