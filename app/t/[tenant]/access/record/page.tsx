import type { Metadata } from 'next';
import { assumptionSentence } from '@/components/console/circumstances';
import { Alert } from '@/components/ui/alert';
import { ButtonLink } from '@/components/ui/button';
import { CardList } from '@/components/ui/card';
import { Section } from '@/components/ui/page';
import { Pager } from '@/components/ui/pager';
import { withQuery } from '@/lib/auth/paths';
import { capitalized, inWords } from '@/lib/text';
import { whoCanReach } from '@/server/console/explorer';
import { orFault } from '@/server/http/page';
import { tenantPage } from '../../tenant-page';
import { accessPath, Frame, questionForm } from '../frame';

export const metadata: Metadata = { title: 'Who can reach a record' };

export default tenantPage(async ({ actor, query }) => {
  const form = await questionForm(actor, 'record', query, ['record']);
  const { answer: found, fault } = await orFault(
    query.resource ? whoCanReach(actor, query) : undefined,
  );
  const { resource, record, at, address } = query;
  const why = (member: string, action: string): string =>
    withQuery(accessPath(actor, ''), { member, action, resource, record, at, address });

  return (
    <Frame actor={actor} tab="record">
      {form}
      <Alert message={fault} />
      {found && (
        <Section title={`Who can reach “${found.record.label}”`}>
          {found.items.length === 0 ? (
            <p className="text-muted">
              {found.nextCursor
                ? 'Nobody so far. Look at the next page.'
                : `Nobody ${query.cursor ? 'else ' : ''}can.`}
            </p>
          ) : (
            <CardList label="Members">
              {found.items.map(({ id, name, actions }) => (
                <li key={id} className="grid gap-x-4 gap-y-1 sm:grid-cols-[12rem_1fr]">
                  <span className="wrap-anywhere font-medium">{name}</span>
                  <span className="flex flex-wrap gap-x-4">
                    {actions.map((action) => (
                      <ButtonLink key={action} look="text" href={why(id, action)} title="Why?">
                        {capitalized(inWords(action))}
                      </ButtonLink>
                    ))}
                  </span>
                </li>
              ))}
            </CardList>
          )}
          <Pager path={accessPath(actor, 'record')} query={query} nextCursor={found.nextCursor} />
          <p className="text-muted text-xs">
            {assumptionSentence(found.assumed)} The platform’s operators can enter too.
          </p>
        </Section>
      )}
    </Frame>
  );
});
