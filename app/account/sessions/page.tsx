import type { Metadata } from 'next';
import { EndOthers } from '@/components/account/end-others';
import { SecurityNotice } from '@/components/account/security-notice';
import { SessionRow } from '@/components/account/session-row';
import { CardList } from '@/components/ui/card';
import { Page } from '@/components/ui/page';
import { TimeAgo } from '@/components/ui/time-ago';
import { findNotice } from '@/server/accounts/notices';
import { listSessions } from '@/server/accounts/sessions';
import { accountPage } from '../account-page';
import { dismiss, endOne, endOthers } from './actions';

export const metadata: Metadata = { title: 'Sessions' };

export default accountPage(async ({ caller, query: { next } }) => {
  const [{ items, total }, notice] = await Promise.all([listSessions(caller), findNotice(caller)]);

  return (
    <Page
      title="Sessions"
      description="Where you are signed in. If you do not know a device, sign it out."
    >
      {notice && (
        <SecurityNotice action={dismiss} at={notice.at.toISOString()} next={next}>
          {notice.message} It happened <TimeAgo date={notice.at} />.
        </SecurityNotice>
      )}
      <CardList label="Sessions">
        {items.map((session) => (
          <SessionRow key={session.id} session={session} end={endOne} />
        ))}
      </CardList>
      <EndOthers action={endOthers} isOffered={total !== 1}>
        {describeOthers(items.length, total)}
      </EndOthers>
    </Page>
  );
});

function describeOthers(shown: number, total: number | null): string {
  if (total === null)
    return 'This service keeps no list of your other sessions, but it can end them.';
  if (total > shown) return `These are the ${shown} seen last, of ${total.toLocaleString('en')}.`;
  if (total === 1) return 'You are signed in nowhere else.';
  return `You have ${total - 1} other session${total === 2 ? '' : 's'}.`;
}
