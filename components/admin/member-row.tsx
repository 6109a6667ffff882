'use client';

import { Check, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FormAction } from '@/lib/forms';
import type { Member, RoleSummary } from '@/lib/tenants';
import { usePermission } from '../permissions/can';
import { TenantForm } from '../permissions/tenant-form';
import { Alert } from '../ui/alert';
import { Avatar } from '../ui/avatar';
import { Badge } from '../ui/badge';
import { ConfirmButton } from '../ui/confirm';
import { SubmitButton } from '../ui/submit-button';

type Props = {
  member: Member;
  isSelf: boolean;
  roles: readonly RoleSummary[];
  changeRole: FormAction;
};

export function MemberRow({ member, isSelf, roles, changeRole }: Props): ReactNode {
  const { department } = member.attributes;
  return (
    <li>
      <TenantForm
        action={changeRole}
        hidden={{ userId: member.id }}
        className="grid grid-cols-1 gap-3"
      >
        {(failure) => (
          <>
            <div className="flex flex-wrap items-center justify-between gap-3">
              <div className="flex min-w-0 items-center gap-3">
                <Avatar name={member.name} of="person" />
                <div className="min-w-0">
                  <p className="flex items-center gap-2">
                    <span className="truncate font-medium">{member.name}</span>
                    {isSelf && <Badge>You</Badge>}
                    {member.status === 'suspended' && <Badge>Suspended</Badge>}
                  </p>
                  <p className="truncate text-muted">
                    {member.email}
                    {typeof department === 'string' && ` · ${department}`}
                  </p>
                </div>
              </div>
              <fieldset aria-label={`Roles of ${member.name}`} className="flex flex-wrap gap-1.5">
                {roles.map((role) => (
                  <RoleToggle
                    key={role.id}
                    role={role}
                    isHeld={member.roles.includes(role.id)}
                    isSelf={isSelf}
                  />
                ))}
              </fieldset>
            </div>
            <Alert message={failure?.message} />
          </>
        )}
      </TenantForm>
    </li>
  );
}

function RoleToggle({
  role,
  isHeld,
  isSelf,
}: {
  role: RoleSummary;
  isHeld: boolean;
  isSelf: boolean;
}): ReactNode {
  const change = isHeld ? 'revoke' : 'assign';
  if (!usePermission(change, 'role')) return isHeld && <Badge tone="accent">{role.name}</Badge>;

  const toggle = { look: 'chip', name: change, value: role.id, 'aria-pressed': isHeld } as const;
  if (isSelf && isHeld) {
    return (
      <ConfirmButton
        {...toggle}
        question={`Give up your ${role.name} role?`}
        consequence="It counts at once, and you may need another admin to give it back."
        confirmLabel="Give up role"
      >
        <Check />
        {role.name}
      </ConfirmButton>
    );
  }
  return (
    <SubmitButton {...toggle} icon={isHeld ? <Check /> : <Plus />}>
      {role.name}
    </SubmitButton>
  );
}
