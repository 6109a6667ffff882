import { Plus, Scale } from 'lucide-react';
import type { ReactNode } from 'react';
import { Inheritance } from '@/components/console/inheritance';
import { Badge } from '@/components/ui/badge';
import { ButtonLink } from '@/components/ui/button';
import { CardList } from '@/components/ui/card';
import { Disclosure } from '@/components/ui/disclosure';
import { EmptyState } from '@/components/ui/empty-state';
import { TextLink } from '@/components/ui/link';
import { Notice } from '@/components/ui/notice';
import { Page, Section } from '@/components/ui/page';
import { Setting } from '@/components/ui/setting';
import type { Kind } from '@/lib/console/drafts';
import { KINDS, nameOf, rulesIn } from '@/lib/console/drafts';
import { tenantPath } from '@/lib/tenants';
import { capitalized, counted } from '@/lib/text';
import type { Actor } from '@/server/access/actor';
import { listDeleted } from '@/server/console/history';
import { countHolders, overviewOf } from '@/server/console/overview';
import type { Query } from '@/server/http/page';

const TEXTS = {
  roles: 'A role is a set of rights that you give to members.',
  policies: 'A policy is a rule for the whole workspace. What one denies, no role allows.',
};

export async function listPage(kind: Kind, actor: Actor, query: Query): Promise<ReactNode> {
  const { definitions, roles, mayEdit } = await overviewOf(actor, kind);
  const [deleted, holders] = [
    await listDeleted(actor, kind),
    kind === 'roles' ? await countHolders(actor) : undefined,
  ];
  const path = (...segments: string[]): string => tenantPath(actor.tenant.slug, kind, ...segments);
  const [saved, gone] = [
    definitions.find(({ id }) => id === query.saved),
    deleted.find(({ id }) => id === query.deleted),
  ];

  return (
    <Page
      title={capitalized(kind)}
      description={TEXTS[kind]}
      actions={
        mayEdit() && (
          <ButtonLink look="primary" href={path('new')}>
            <Plus />
            New {KINDS[kind]}
          </ButtonLink>
        )
      }
    >
      <Notice
        message={
          saved
            ? `“${nameOf(saved)}” is saved, and counts from now.`
            : gone && `“${gone.name}” is deleted.`
        }
      />
      {definitions.length === 0 ? (
        <EmptyState icon={<Scale />} title={`No ${kind} yet`}>
          You will see what one does before it is saved.
        </EmptyState>
      ) : (
        <CardList label={capitalized(kind)}>
          {definitions
            .toSorted((one, other) => Number(other.isOwn) - Number(one.isOwn))
            .map((one) => (
              <Setting
                key={one.id}
                name={<TextLink href={path(one.id)}>{nameOf(one)}</TextLink>}
                badge={!one.isOwn && <Badge>Built in</Badge>}
                actions={
                  <span className="text-muted">
                    {holders
                      ? counted(holders.get(one.id) ?? 0, 'member')
                      : counted(rulesIn(one).length, 'rule')}
                  </span>
                }
              >
                {one.description}
              </Setting>
            ))}
        </CardList>
      )}
      {kind === 'roles' && (
        <Section title="Which role includes which">
          <Inheritance roles={roles} />
        </Section>
      )}
      {deleted.length > 0 && (
        <Disclosure summary={`Deleted ${kind}`}>
          <CardList label={`Deleted ${kind}`}>
            {deleted.map(({ id, name }) => (
              <li key={id}>
                <TextLink href={path(id, 'history')}>{name}</TextLink>
              </li>
            ))}
          </CardList>
        </Disclosure>
      )}
    </Page>
  );
}
