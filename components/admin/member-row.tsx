'use client';

import { Check, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FormAction } from '@/lib/forms';
import type { Member, RoleSummary } from '@/lib/tenants';
import { tenantPath } from '@/lib/tenants';
import { formatLastDay } from '@/lib/time';
import { usePermission } from '../permissions/can';
import { useTenant } from '../permissions/provider';
import { ActionForm } from '../ui/action-form';
import { Alert } from '../ui/alert';
import { Avatar } from '../ui/avatar';
import { Badge } from '../ui/badge';
import { ConfirmButton } from '../ui/confirm';
import { TextLink } from '../ui/link';
import { SubmitButton } from '../ui/submit-button';

type Props = {
  member: Member;
  version?: string;
  isSelf: boolean;
  roles: readonly RoleSummary[];
  changeRole: FormAction;
};

/** With more roles than this, a row shows only those held. */
const MAX_TOGGLES = 10;

export function MemberRow({ member, version, isSelf, roles, changeRole }: Props): ReactNode {
  const tenant = useTenant();
  const texts = Object.values(member.attributes).filter((one) => typeof one === 'string');
  const offered =
    roles.length > MAX_TOGGLES ? roles.filter(({ id }) => member.roles.includes(id)) : roles;
  const limited = member.assignments.flatMap(({ roleId, location, endsAt }) => {
    const terms = [
      location && ` at ${location.name}`,
      endsAt && ` until ${formatLastDay(endsAt)}`,
    ].filter(Boolean);
    return terms.length > 0
      ? (roles.find(({ id }) => id === roleId)?.name ?? roleId) + terms.join('')
      : [];
  });
  return (
    <li>
      <ActionForm
        action={changeRole}
        hidden={{ userId: member.id }}
        version={version}
        className="grid grid-cols-1 gap-3"
      >
        {(failure) => (
          <>
            <div className="flex flex-wrap items-center justify-between gap-3">
              <div className="flex min-w-0 items-center gap-3">
                <Avatar name={member.name} of="person" />
                <div className="min-w-0">
                  <p className="flex items-center gap-2">
                    <span className="truncate p-0.5 -m-0.5">
                      <TextLink href={tenantPath(tenant, 'members', member.id)}>
                        {member.name}
                      </TextLink>
                    </span>
                    {isSelf && <Badge>You</Badge>}
                    {member.status === 'suspended' && <Badge>Suspended</Badge>}
                  </p>
                  <p className="truncate text-muted">{[member.email, ...texts].join(' · ')}</p>
                </div>
              </div>
              <fieldset aria-label={`Roles of ${member.name}`} className="flex flex-wrap gap-1.5">
                {offered.map((role) => (
                  <RoleToggle
                    key={role.id}
                    role={role}
                    isHeld={member.roles.includes(role.id)}
                    isSelf={isSelf}
                  />
                ))}
              </fieldset>
            </div>
            {limited.length > 0 && (
              <p className="wrap-anywhere pl-11 text-muted text-xs">{limited.join(' · ')}</p>
            )}
            <Alert message={failure?.message} />
          </>
        )}
      </ActionForm>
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
