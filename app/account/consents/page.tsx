import { FileCheck } from 'lucide-react';
import type { Metadata } from 'next';
import { ActionButton } from '@/components/ui/action-button';
import { Badge } from '@/components/ui/badge';
import { CardList } from '@/components/ui/card';
import { EmptyState } from '@/components/ui/empty-state';
import { Page, Section } from '@/components/ui/page';
import { Setting } from '@/components/ui/setting';
import { TimeAgo } from '@/components/ui/time-ago';
import { listConsents } from '@/server/accounts/consents';
import { accountPage } from '../account-page';
import { answer } from '../actions';

export const metadata: Metadata = { title: 'Consents' };

export default accountPage(async ({ caller }) => {
  const { consents, disclosures } = await listConsents(caller);
  return (
    <Page title="Consents" description="What you have agreed to.">
      {consents.length === 0 ? (
        <EmptyState icon={<FileCheck />} title="Nothing to agree to">
          If this service asks for your consent, your answer will be here.
        </EmptyState>
      ) : (
        <CardList label="Consents">
          {consents.map(({ id, text, url, version, isRequired, isAccepted, answeredAt }) => (
            <Setting
              key={id}
              name={
                url ? (
                  <a href={url} className="rounded-sm underline">
                    {text}
                  </a>
                ) : (
                  text
                )
              }
              badge={isRequired && <Badge>Required</Badge>}
              actions={
                !(isRequired && isAccepted) && (
                  <ActionButton
                    action={answer}
                    hidden={{ id, isAccepted: String(!isAccepted) }}
                    version={version}
                  >
                    {isAccepted ? 'Withdraw' : 'Accept'}
                    <span className="sr-only">: {text}</span>
                  </ActionButton>
                )
              }
            >
              {answeredAt ? (
                <>
                  {isAccepted ? 'Accepted' : 'Declined'} <TimeAgo date={answeredAt} />
                </>
              ) : (
                'Not answered'
              )}{' '}
              · Version {version}
            </Setting>
          ))}
        </CardList>
      )}
      {disclosures.length > 0 && (
        <Section title="What we told you about your addresses">
          <CardList label="Disclosures">
            {disclosures.map(({ id, address, text, createdAt }) => (
              <Setting key={id} name={address}>
                “{text}” · <TimeAgo date={createdAt} />
              </Setting>
            ))}
          </CardList>
        </Section>
      )}
    </Page>
  );
});
