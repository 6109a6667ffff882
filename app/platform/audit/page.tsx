import type { Metadata } from 'next';
import { AuditLog } from '@/components/console/audit-log';
import { HiddenFields } from '@/components/ui/hidden-fields';
import { PLATFORM } from '@/lib/console/platform';
import { eventNames, productGroups } from '@/server/audit-log/event-names';
import { listEvents } from '@/server/audit-log/log';
import { orFault } from '@/server/http/page';
import { accountPage } from '../../account/account-page';

export const metadata: Metadata = { title: 'Platform audit log' };

export default accountPage(async ({ caller, query }) => {
  const { answer: page, fault } = await orFault(listEvents(caller, query));
  return (
    <AuditLog
      {...{ page, fault, query }}
      description={`What happened ${query.user ? 'to one account' : 'to accounts and the platform'}. Each workspace has a log of its own.`}
      path={PLATFORM.audit}
      exportPath="/api/audit/export"
      groups={[
        'Sign-ins',
        'Denials',
        'Accounts',
        'Members',
        'Roles and policies',
        'Settings',
        'Apps',
        ...productGroups,
      ]}
      names={eventNames}
      userField={<HiddenFields values={{ user: query.user }} />}
    />
  );
});
