'use client';

import type { ReactNode } from 'react';
import type { FactorKind } from '@/lib/auth/factors';
import { FACTOR_KINDS, METHOD_NAMES } from '@/lib/auth/factors';
import { checkboxField, type FormField } from '@/lib/form-fields';
import type { FormAction } from '@/lib/forms';
import type { TenantSecurity } from '@/lib/tenant-security';
import { KIND_FIELD } from '@/lib/tenant-security';
import { usePermission } from '../permissions/can';
import { ActionForm } from '../ui/action-form';
import { Alert } from '../ui/alert';
import { Card } from '../ui/card';
import { Checkbox } from '../ui/checkbox';
import { TextArea, TextField } from '../ui/field';
import { Notice } from '../ui/notice';
import { Section } from '../ui/page';
import { SubmitButton } from '../ui/submit-button';

type Props = {
  action: FormAction;
  security: TenantSecurity;
  version?: string;
  offered: readonly FactorKind[];
};

const LABELS = {
  requiresMfa: 'Require a second step',
  acceptsTrustedDevices: 'Accept trusted devices',
  maxSignInHours: 'Hours since the last sign-in, at most',
  emailDomains: 'Allowed email domains',
};

export function SecurityForm({ action, security, version, offered }: Props): ReactNode {
  const mayUpdate = usePermission('update', 'securitySetting');
  return (
    <ActionForm action={action} version={version} saved={fieldsOf(security)}>
      {(failure, result) => {
        const box = (name: string, isSaved: boolean): object => ({
          name,
          defaultChecked: failure ? name in failure.values : isSaved,
        });
        return (
          <fieldset disabled={!mayUpdate} className="grid min-w-0 grid-cols-1 gap-8">
            <Section title="Two-step verification">
              <Card>
                <div className="grid grid-cols-1 gap-5">
                  <Checkbox {...box('requiresMfa', security.requiresMfa)}>
                    {LABELS.requiresMfa}
                    <span className="block text-muted text-xs">
                      Members who have none set one up when they next enter. API keys are not asked.
                    </span>
                  </Checkbox>
                  <fieldset className="grid min-w-0 grid-cols-1 gap-3 sm:grid-cols-2">
                    <legend className="mb-2 font-medium">Kinds that count</legend>
                    {FACTOR_KINDS.map((kind) => (
                      <Checkbox
                        key={kind}
                        {...box(KIND_FIELD + kind, security.kinds.includes(kind))}
                      >
                        {METHOD_NAMES[kind]}
                        {!offered.includes(kind) && (
                          <span className="text-muted"> (not offered by this service)</span>
                        )}
                      </Checkbox>
                    ))}
                  </fieldset>
                  <Checkbox {...box('acceptsTrustedDevices', security.acceptsTrustedDevices)}>
                    {LABELS.acceptsTrustedDevices}
                    <span className="block text-muted text-xs">
                      A device that a member chose to trust may skip the second step.
                    </span>
                  </Checkbox>
                </div>
              </Card>
            </Section>
            <Section title="Who may enter">
              <Card>
                <div className="grid grid-cols-1 gap-5 sm:grid-cols-2">
                  <TextField
                    label={LABELS.maxSignInHours}
                    name="maxSignInHours"
                    type="number"
                    min={1}
                    max={8760}
                    hint="After that, members confirm who they are. Leave it empty for no limit."
                    defaultValue={failure?.values.maxSignInHours ?? security.maxSignInHours ?? ''}
                  />
                  <TextArea
                    label={LABELS.emailDomains}
                    name="emailDomains"
                    rows={3}
                    spellCheck={false}
                    placeholder="example.com"
                    hint="One on each line. Leave it empty for any."
                    defaultValue={failure?.values.emailDomains ?? security.emailDomains.join('\n')}
                  />
                </div>
              </Card>
            </Section>
            <Alert message={failure?.message} />
            <Notice message={result?.done} />
            {mayUpdate && (
              <div>
                <SubmitButton look="primary">Save settings</SubmitButton>
              </div>
            )}
          </fieldset>
        );
      }}
    </ActionForm>
  );
}

function fieldsOf(security: TenantSecurity): FormField[] {
  const { kinds, maxSignInHours, emailDomains } = security;
  return [
    ...(['requiresMfa', 'acceptsTrustedDevices'] as const).map((name) =>
      checkboxField(name, LABELS[name], security[name]),
    ),
    ...FACTOR_KINDS.map((kind) =>
      checkboxField(KIND_FIELD + kind, METHOD_NAMES[kind], kinds.includes(kind)),
    ),
    { name: 'maxSignInHours', label: LABELS.maxSignInHours, value: String(maxSignInHours ?? '') },
    { name: 'emailDomains', label: LABELS.emailDomains, value: emailDomains.join('\n') },
  ];
}
