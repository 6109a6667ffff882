'use client';

import type { ReactNode } from 'react';
import type { FormAction } from '@/lib/forms';
import type { RoleSummary } from '@/lib/tenants';
import { PickerField } from '../console/picker';
import { ActionForm } from '../ui/action-form';
import { Alert } from '../ui/alert';
import { SelectField, TextField } from '../ui/field';
import { SubmitButton } from '../ui/submit-button';

type Props = {
  action: FormAction;
  userId: string;
  version?: string;
  roles: readonly RoleSummary[];
  locationHint: string;
};

export function AssignForm({ action, userId, version, roles, locationHint }: Props): ReactNode {
  return (
    <ActionForm
      action={action}
      hidden={{ userId }}
      version={version}
      className="grid grid-cols-1 gap-4 sm:grid-cols-3"
    >
      {(failure) => (
        <>
          <SelectField
            label="Role"
            name="assign"
            required
            defaultValue={failure?.values.assign}
            choices={[
              { value: '', label: 'Choose…' },
              ...roles.map(({ id, name }) => ({ value: id, label: name })),
            ]}
          />
          <PickerField
            label="Location"
            name="location"
            of="location"
            placeholder="Everywhere"
            hint={locationHint}
          />
          <TextField
            label="Last day"
            name="endsAt"
            type="date"
            hint="Leave it empty for no end."
            defaultValue={failure?.values.endsAt}
            error={failure?.errors?.endsAt}
          />
          <div className="grid justify-items-start gap-3 sm:col-span-3">
            <Alert message={failure?.errors?.endsAt ? undefined : failure?.message} />
            <SubmitButton look="primary">Give role</SubmitButton>
          </div>
        </>
      )}
    </ActionForm>
  );
}
