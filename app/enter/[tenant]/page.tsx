import { LockKeyhole } from 'lucide-react';
import type { Metadata } from 'next';
import { redirect } from 'next/navigation';
import { Standalone } from '@/components/shell/standalone';
import { ButtonLink } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { safeNextPath } from '@/lib/auth/next-path';
import { PATHS } from '@/lib/auth/paths';
import { PLATFORM } from '@/lib/console/platform';
import { tenantPath } from '@/lib/tenants';
import { obstacleAt } from '@/server/access/enter';
import { accountRights } from '@/server/access/own-account';
import { suspendedBy, suspensionsOf } from '@/server/tenants/suspensions';
import { listTenants } from '@/server/tenants/tenants';
import { accountPage } from '../../account/account-page';
import { Flow } from '../../flow';
import { SignOut } from '../../sign-out';

export const metadata: Metadata = { title: 'Before you enter' };

/** For a member whom a tenant has suspended, or whom its security settings keep out. */
export default accountPage<{ tenant: string }>(
  async ({ caller, params: { tenant }, query: { next = tenantPath(tenant) } }) => {
    const [suspending] = await suspensionsOf(caller, tenant);
    const obstacle = suspending
      ? suspendedBy(suspending)
      : ((await obstacleAt(caller, tenant)) ?? redirect(safeNextPath(next)));
    const others = (await listTenants(caller)).filter(({ slug }) => slug !== tenant).slice(0, 5);
    const canVerify = obstacle.code === 'verification_required' && !caller.impersonator;
    return (
      <Standalone>
        {suspending ? (
          <EmptyState heading="h1" icon={<LockKeyhole />} title="Your access is suspended">
            {obstacle.message} Your account is not affected.
          </EmptyState>
        ) : canVerify ? (
          <>
            <p className="wrap-anywhere text-balance text-center text-muted">{obstacle.message}</p>
            {await Flow({ name: 'verify', query: { choice: tenant, next } })}
          </>
        ) : (
          <EmptyState heading="h1" icon={<LockKeyhole />} title="You cannot enter yet">
            {obstacle.message}{' '}
            {caller.impersonator
              ? 'Nothing can be verified while you act as someone.'
              : 'Confirm or change your email under Your account.'}
          </EmptyState>
        )}
        <nav
          aria-label="Elsewhere"
          className="flex flex-wrap justify-center gap-x-4 gap-y-1 *:max-w-full *:overflow-hidden"
        >
          {others.map(({ slug, name }) => (
            <ButtonLink key={slug} look="text" href={tenantPath(slug)}>
              {name}
            </ButtonLink>
          ))}
          {!caller.impersonator && (
            <ButtonLink look="text" href={PATHS.profile}>
              Your account
            </ButtonLink>
          )}
          {caller.impersonator === undefined && (await accountRights(caller))('operate') && (
            <ButtonLink look="text" href={PLATFORM.tenants}>
              Platform
            </ButtonLink>
          )}
        </nav>
        <SignOut next={next} />
      </Standalone>
    );
  },
  { isOpenToAnySession: true },
);
