import { Boxes } from 'lucide-react';
import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { Can } from '@/components/permissions/can';
import { Card, CardList, DetailsCard } from '@/components/ui/card';
import { ConfirmAction } from '@/components/ui/confirm-action';
import { Disclosure } from '@/components/ui/disclosure';
import { EmptyState } from '@/components/ui/empty-state';
import { Page, Section } from '@/components/ui/page';
import { StackedForm } from '@/components/ui/stacked-form';
import type { ResourceDefinition } from '@/lib/authz';
import { ATTRIBUTE_TYPES } from '@/lib/authz/types';
import { writeAttributes } from '@/lib/console/own-catalog';
import type { FormField } from '@/lib/form-fields';
import { anyOf } from '@/lib/text';
import { getOwnCatalog } from '@/server/tenants/own-catalog';
import { versionOf } from '@/server/versions';
import { tenantPage } from '../tenant-page';
import { deleteType, saveMemberAttributes, saveType } from './actions';

export const metadata: Metadata = { title: 'Resource types' };

const NAME = { name: 'name', label: 'Name', hint: 'Such as invoice.', required: true };

export default tenantPage(async ({ actor }) => {
  const { resources = {}, subjectAttributes } = await getOwnCatalog(actor);
  const types = Object.entries(resources);
  const ofMembers = attributesField('Attributes of a member', subjectAttributes);
  return (
    <Page
      title="Resource types"
      description="Declare what your other services keep. Roles and policies then cover it, and those services ask for decisions with an API key."
    >
      {types.length === 0 ? (
        <EmptyState icon={<Boxes />} title="No types of your own">
          What this app keeps itself is built in, and needs no entry here.
        </EmptyState>
      ) : (
        <CardList label="Resource types">
          {types.map(([type, declared]) => (
            <TypeRow key={type} type={type} declared={declared} />
          ))}
        </CardList>
      )}
      <Can action="edit" resource="policy">
        <Section title="Add a type">
          <Card>
            <StackedForm
              action={saveType}
              fields={[NAME, ...fieldsOf({})]}
              submitLabel="Add type"
            />
          </Card>
        </Section>
      </Can>
      <Section title="Member attributes">
        <p className="text-muted">What rules may know of a member, besides what is built in.</p>
        <Can
          action="edit"
          resource="policy"
          fallback={<DetailsCard details={{ Attributes: ofMembers.value || 'None' }} />}
        >
          <Card>
            <StackedForm
              action={saveMemberAttributes}
              version={versionOf(subjectAttributes ?? {})}
              fields={[ofMembers]}
              submitLabel="Save attributes"
            />
          </Card>
        </Can>
      </Section>
    </Page>
  );
});

type RowProps = { type: string; declared: ResourceDefinition };

function TypeRow({ type, declared }: RowProps): ReactNode {
  const attributes = Object.keys(declared.attributes ?? {});
  return (
    <li className="wrap-anywhere grid grid-cols-1 gap-2">
      <div>
        <p className="font-medium">{type}</p>
        <p className="text-muted">Actions: {declared.actions?.join(', ')}</p>
        {attributes.length > 0 && <p className="text-muted">Attributes: {attributes.join(', ')}</p>}
      </div>
      <Can action="edit" resource="policy">
        <Disclosure summary={`Edit ${type}`}>
          <StackedForm
            action={saveType}
            hidden={{ type }}
            version={versionOf(declared)}
            fields={fieldsOf(declared)}
            submitLabel="Save type"
          />
          <ConfirmAction
            action={deleteType}
            hidden={{ type }}
            version={versionOf(declared)}
            question="Delete this type?"
            consequence={`Every decision about ${type} will be a denial.`}
            confirmLabel="Delete type"
          >
            Delete
          </ConfirmAction>
        </Disclosure>
      </Can>
    </li>
  );
}

function fieldsOf({ actions = [], attributes }: ResourceDefinition): FormField[] {
  const hint = 'With commas between them, such as read, approve.';
  return [
    { name: 'actions', label: 'Actions', hint, required: true, value: actions.join(', ') },
    attributesField('Attributes', attributes),
  ];
}

function attributesField(label: string, types: ResourceDefinition['attributes']): FormField {
  const hint = `One on each line, such as amount: number. The types are ${anyOf(ATTRIBUTE_TYPES)}.`;
  return { name: 'attributes', label, hint, rows: 3, value: writeAttributes(types) };
}
