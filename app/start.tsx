import { Building2 } from 'lucide-react';
import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { Standalone } from '@/components/shell/standalone';
import { ButtonLink } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { SubmitButton } from '@/components/ui/submit-button';
import { PATHS } from '@/lib/auth/paths';
import { PLATFORM } from '@/lib/console/platform';
import { tenantPath } from '@/lib/tenants';
import { allOf } from '@/lib/text';
import { accountRights } from '@/server/access/own-account';
import { pageCaller } from '@/server/http/page';
import { mayCreateTenant } from '@/server/tenants/create';
import { suspensionsOf } from '@/server/tenants/suspensions';
import { listTenants } from '@/server/tenants/tenants';
import { signOut } from './actions';
import { invitationsSection } from './invitations-section';

/** Sends the user to sign in, or to their first workspace, or says that they have none. */
export async function Start(): Promise<ReactNode> {
  const caller = await pageCaller();
  const [first] = await listTenants(caller);
  if (first) redirect(tenantPath(first.slug));
  const suspending = (await suspensionsOf(caller)).map(({ name }) => name);

  return (
    <Standalone>
      {
        await invitationsSection(
          caller,
          'Any that you leave for later are listed under Your account.',
        )
      }
      <EmptyState
        heading="h1"
        icon={<Building2 />}
        title={suspending.length > 0 ? 'Your access is suspended' : 'No workspace yet'}
        action={
          <form action={signOut} className="flex flex-wrap justify-center gap-2">
            {(await mayCreateTenant(caller)) && (
              <ButtonLink look="primary" href={PATHS.newWorkspace}>
                Create a workspace
              </ButtonLink>
            )}
            {(await accountRights(caller))('operate') && (
              <ButtonLink href={PLATFORM.tenants}>Platform</ButtonLink>
            )}
            <ButtonLink href={PATHS.profile}>Your account</ButtonLink>
            <SubmitButton>Sign out</SubmitButton>
          </form>
        }
      >
        You are signed in as {caller.user.email}.{' '}
        {suspending.length > 0
          ? `Your membership of ${allOf(suspending)} is suspended. Ask an admin there to restore it.`
          : 'Workspaces appear here once you belong to one.'}
      </EmptyState>
    </Standalone>
  );
}
