import type { Metadata } from 'next';
import { tenantPage } from '@/gatehouse/next';
import { offerFields, Page, RecordForm, tenantPath } from '@/gatehouse/react';
import { projects } from '@/product/examples/documents/models';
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
