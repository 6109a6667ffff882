import type { Metadata } from 'next';
import { EndOthers } from '@/components/account/end-others';
import { SecurityNotice } from '@/components/account/security-notice';
import { SessionRow } from '@/components/account/session-row';
import { CardList } from '@/components/ui/card';
import { Page } from '@/components/ui/page';
import { TimeAgo } from '@/components/ui/time-ago';
import { PATHS } from '@/lib/auth/paths';
import { counted } from '@/lib/text';
import { hasRecentProof, listSessions } from '@/server/accounts/sessions';
import { findNotice } from '@/server/credentials/notices';
import { accountPage } from '../account-page';
import { FlowLink } from '../flow-link';
import { dismiss, endOne, endOthers } from './actions';

export const metadata: Metadata = { title: 'Sessions' };

export default accountPage(async ({ caller, query: { next } }) => {
  const [{ items, total }, notice, mayEnd] = await Promise.all([
    listSessions(caller),
    findNotice(caller),
    hasRecentProof(caller),
  ]);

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
          <SessionRow key={session.id} session={session} end={mayEnd ? endOne : undefined} />
        ))}
      </CardList>
      <EndOthers action={endOthers} isOffered={mayEnd && total !== 1}>
        {describeOthers(items.length, total)}
      </EndOthers>
      {!mayEnd && total !== 1 && (
        <div>
          <FlowLink flow="verify" next={PATHS.sessions}>
            Confirm that it is you to sign them out
          </FlowLink>
        </div>
      )}
    </Page>
  );
});

function describeOthers(shown: number, total: number | null): string {
  if (total === null)
    return 'This service keeps no list of your other sessions, but it can end them.';
  if (total > shown) return `These are the ${shown} seen last, of ${total.toLocaleString('en')}.`;
  if (total === 1) return 'You are signed in nowhere else.';
  return `You have ${counted(total - 1, 'other session')}.`;
}
