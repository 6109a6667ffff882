import type { Metadata } from 'next';
import { Extent } from '@/components/admin/ability-list';
import { assumptionSentence } from '@/components/console/circumstances';
import { Alert } from '@/components/ui/alert';
import { CardList } from '@/components/ui/card';
import { Link } from '@/components/ui/link';
import { Section } from '@/components/ui/page';
import { withQuery } from '@/lib/auth/paths';
import { capitalized, inWords, plural } from '@/lib/text';
import { whatCanTheyDo } from '@/server/console/explorer';
import { orFault } from '@/server/http/page';
import { tenantPage } from '../../tenant-page';
import { accessPath, Frame, questionForm } from '../frame';

export const metadata: Metadata = { title: 'What a member can do' };

export default tenantPage(async ({ actor, query }) => {
  const form = await questionForm(actor, 'member', query, ['member']);
  const { answer: reach, fault } = await orFault(
    query.member === undefined ? undefined : whatCanTheyDo(actor, query),
  );
  const { member, at, address } = query;

  return (
    <Frame actor={actor} tab="member">
      {form}
      <Alert message={fault} />
      {reach && (
        <Section title={`What ${reach.member.name} can do`}>
          {!reach.isActive && (
            <p className="text-muted">Nothing: they are suspended, or their account is disabled.</p>
          )}
          <CardList label="Abilities">
            {reach.resources.map(({ type: resource, total, actions }) => (
              <li key={resource} className="grid gap-x-4 gap-y-2 sm:grid-cols-[8rem_1fr]">
                <h3 className="font-medium">{capitalized(plural(resource))}</h3>
                <div className="grid grid-cols-[repeat(auto-fill,minmax(4.75rem,1fr))] gap-2">
                  {actions.map(({ action, extent, count }) => (
                    <Link
                      key={action}
                      href={withQuery(accessPath(actor, ''), {
                        member,
                        action,
                        resource,
                        at,
                        address,
                      })}
                      title="Why?"
                      className="-m-1 grid content-start gap-0.5 rounded-md p-1 hover:bg-wash"
                    >
                      {capitalized(inWords(action))} <Extent extent={extent} />
                      {count !== null && (
                        <span className="text-muted text-xs">
                          {' '}
                          {count.toLocaleString('en')} of {total?.toLocaleString('en')}
                        </span>
                      )}
                    </Link>
                  ))}
                </div>
              </li>
            ))}
          </CardList>
          <p className="text-muted text-xs">{assumptionSentence(reach.assumed)}</p>
        </Section>
      )}
    </Frame>
  );
});
