import type { ReactNode } from 'react';
import { ButtonLink } from '@/components/ui/button';
import { CardList } from '@/components/ui/card';
import { Section } from '@/components/ui/page';
import { Setting } from '@/components/ui/setting';
import { PATHS, withQuery } from '@/lib/auth/paths';
import type { Caller } from '@/server/caller';
import { listOwnInvitations } from '@/server/tenants/joining';

/** Each open invitation to the caller, with the way to its page. Nothing, if there is none. */
export async function invitationsSection(caller: Caller, hint?: string): Promise<ReactNode> {
  const invitations = await listOwnInvitations(caller);
  if (invitations.length === 0) return null;
  return (
    <Section title="Your invitations">
      <CardList label="Your invitations">
        {invitations.map(({ tenant, inviter }) => (
          <Setting
            key={tenant.id}
            name={tenant.name}
            actions={
              <ButtonLink
                href={withQuery(PATHS.invite, { choice: tenant.id })}
                aria-label={`Open the invitation to ${tenant.name}`}
              >
                Open
              </ButtonLink>
            }
          >
            From {inviter.name}
          </Setting>
        ))}
      </CardList>
      {hint && <p className="text-muted">{hint}</p>}
    </Section>
  );
}
