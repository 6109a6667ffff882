import type { Metadata } from 'next';
import { tenantPage } from '@/gatehouse/next';
import { offerFields, Page, RecordForm, tenantPath } from '@/gatehouse/react';
import { parts } from '@/product/examples/fleet/models';
import { openForEditing } from '../../../../editing';
import { Toolbar } from '../../../../toolbar';
import { actOnPart, savePart } from '../../../actions';
import { partFields } from '../../../fields';

export const metadata: Metadata = { title: 'Edit part' };

export default tenantPage<{ id: string }>(async ({ actor, params: { id } }) => {
  const {
    record: part,
    actions,
    editable,
    version,
  } = await openForEditing(actor, parts, 'part', id);
  const fields = offerFields(await partFields(actor, part), editable, part);
  const list = tenantPath(actor.tenant.slug, 'fleet', 'parts');
  return (
    <Page
      title="Edit part"
      back={{ href: list, label: 'Parts' }}
      actions={
        <Toolbar
          action={actOnPart}
          id={id}
          version={version}
          kind="part"
          name={part.name ?? 'Untitled'}
          allowed={actions}
        />
      }
    >
      <RecordForm
        action={savePart}
        fields={fields}
        hidden={{ id }}
        version={version}
        submitLabel="Save changes"
        cancelHref={list}
      />
    </Page>
  );
});
