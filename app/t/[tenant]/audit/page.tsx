import type { Metadata } from 'next';
import { AuditLog } from '@/components/console/audit-log';
import { PickerField } from '@/components/console/picker';
import { HiddenFields } from '@/components/ui/hidden-fields';
import { apiPath, tenantPath } from '@/lib/tenants';
import { eventNames, productGroups } from '@/server/audit-log/event-names';
import { listEvents } from '@/server/audit-log/log';
import { labelsOf } from '@/server/console/labels';
import { wordsForLog } from '@/server/console/overview';
import { orFault } from '@/server/http/page';
import { tenantPage } from '../tenant-page';

export const metadata: Metadata = { title: 'Audit log' };

export default tenantPage(async ({ actor, query }) => {
  const { slug } = actor.tenant;
  const { answer: page, fault } = await orFault(listEvents(actor, query));
  const { user } = query;
  const initial = user
    ? { value: user, label: (await labelsOf(actor, 'member', [user])).get(user) ?? 'One user' }
    : null;
  return (
    <AuditLog
      {...{ page, fault, query }}
      description="Sign-ins, denials and every change. Nobody can edit or delete an entry."
      path={tenantPath(slug, 'audit')}
      exportPath={apiPath(slug, 'audit/export')}
      groups={[
        'Sign-ins',
        'Denials',
        'Members',
        'Roles and policies',
        'Records',
        'Settings',
        ...productGroups,
      ]}
      names={eventNames}
      vocabulary={await wordsForLog(actor, page?.items ?? [])}
      userField={
        actor.can('read', 'member') ? (
          <PickerField
            key={user}
            label="Member"
            name="user"
            of="member"
            placeholder="Anyone"
            initial={initial}
          />
        ) : (
          <HiddenFields values={{ user }} />
        )
      }
    />
  );
});
