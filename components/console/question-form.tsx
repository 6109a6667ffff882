'use client';

import Form from 'next/form';
import type { ReactNode } from 'react';
import { useState } from 'react';
import type { Askable } from '@/lib/console/explorer';
import type { Choice } from '@/lib/form-fields';
import { Card } from '../ui/card';
import { Disclosure } from '../ui/disclosure';
import { SelectField } from '../ui/field';
import { SubmitButton } from '../ui/submit-button';
import { CircumstanceFields } from './circumstances';
import { choicesOf } from './editor/controls';
import { PickerField } from './picker';

export type QuestionProps = {
  path: string;
  asks: readonly ('member' | 'action' | 'record')[];
  query: Record<string, string | undefined>;
  resources: readonly Askable[];
  member: Choice | null;
  record: Choice | null;
};

export function QuestionForm({
  path,
  asks,
  query,
  resources,
  member,
  record,
}: QuestionProps): ReactNode {
  const [type, setType] = useState(query.resource);
  const resource = resources.find((one) => one.type === type) ?? resources[0];
  const hasAction = asks.includes('action');
  return (
    <Card>
      <Form action={path} prefetch={false} className="grid grid-cols-1 gap-4">
        <div className="flex flex-wrap gap-4 *:min-w-0 *:flex-1 *:basis-36">
          {asks.includes('member') && (
            <PickerField label="Member" name="member" of="member" initial={member} required />
          )}
          {hasAction && (
            <SelectField
              label="Action"
              name="action"
              choices={choicesOf(resource?.actions ?? [])}
              defaultValue={query.action}
            />
          )}
          {asks.includes('record') && (
            <SelectField
              label="Resource"
              name="resource"
              choices={choicesOf(resources.map((one) => one.type))}
              value={resource?.type}
              onChange={({ target }) => setType(target.value)}
            />
          )}
          {asks.includes('record') && resource?.hasRecords && (
            <PickerField
              key={resource.type}
              label="Record"
              name="record"
              of={resource.type}
              initial={resource.type === query.resource ? record : null}
              placeholder={hasAction ? 'Any' : undefined}
              required={!hasAction}
            />
          )}
        </div>
        <Disclosure
          summary="At another time, or from another address"
          isOpen={Boolean(query.at || query.address)}
        >
          <div className="flex flex-wrap gap-4">
            <CircumstanceFields at={query.at} address={query.address} />
          </div>
        </Disclosure>
        <div>
          <SubmitButton look="primary">Find out</SubmitButton>
        </div>
      </Form>
    </Card>
  );
}
