import { Blocks } from 'lucide-react';
import type { Metadata } from 'next';
import { CardList } from '@/components/ui/card';
import { ConfirmAction } from '@/components/ui/confirm-action';
import { EmptyState } from '@/components/ui/empty-state';
import { Page } from '@/components/ui/page';
import { Setting } from '@/components/ui/setting';
import { TimeAgo } from '@/components/ui/time-ago';
import { describeScope } from '@/lib/auth/oauth';
import { listConnectedApps } from '@/server/oauth/connected';
import { scopes as scopeWords } from '@/server/product/scopes';
import { accountPage } from '../account-page';
import { disconnect, withdraw } from '../actions';

export const metadata: Metadata = { title: 'Connected apps' };

export default accountPage(async ({ caller }) => {
  const apps = await listConnectedApps(caller);
  return (
    <Page title="Connected apps" description="The apps that you sign in to with this account.">
      {apps.length === 0 ? (
        <EmptyState icon={<Blocks />} title="No connected apps">
          One appears here once you have allowed it.
        </EmptyState>
      ) : (
        apps.map(({ id, name, scopes, createdAt }) => (
          <CardList key={id} label={name}>
            <Setting
              name={name}
              actions={
                <ConfirmAction
                  action={disconnect}
                  hidden={{ id }}
                  aria-label={`Disconnect ${name}`}
                  question="Disconnect this app?"
                  consequence={`${name} loses its access at once, and has to ask you again. It keeps what it already knows.`}
                  confirmLabel="Disconnect app"
                >
                  Disconnect
                </ConfirmAction>
              }
            >
              Allowed <TimeAgo date={new Date(createdAt)} />
            </Setting>
            {scopes.map((scope) => (
              <li key={scope} className="flex items-center justify-between gap-3">
                <span className="wrap-anywhere min-w-0 text-muted">
                  {describeScope(scope, scopeWords)}
                </span>
                {scopes.length > 1 && (
                  <ConfirmAction
                    look="text"
                    action={withdraw}
                    hidden={{ id, scope }}
                    aria-label={`Withdraw from ${name}: ${describeScope(scope, scopeWords)}`}
                    question="Withdraw this permission?"
                    consequence={`${name} is signed out, and has to ask you before it gets this one again.`}
                    confirmLabel="Withdraw permission"
                  >
                    Withdraw
                  </ConfirmAction>
                )}
              </li>
            ))}
          </CardList>
        ))
      )}
    </Page>
  );
});
