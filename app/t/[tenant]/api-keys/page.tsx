import { KeyRound, Plus } from 'lucide-react';
import type { Metadata } from 'next';
import { KeyRow } from '@/components/admin/key-row';
import { RevokeKey } from '@/components/admin/revoke-key';
import { Can } from '@/components/permissions/can';
import { ButtonLink } from '@/components/ui/button';
import { CardList } from '@/components/ui/card';
import { EmptyState } from '@/components/ui/empty-state';
import { Page } from '@/components/ui/page';
import { Pager } from '@/components/ui/pager';
import { tenantPath } from '@/lib/tenants';
import { abilities } from '@/server/access/catalog';
import { listApiKeys } from '@/server/api-keys/keys';
import { tenantPage } from '../tenant-page';
import { revokeKey } from './actions';

export const metadata: Metadata = { title: 'API keys' };

export default tenantPage(async ({ actor, query }) => {
  const { items, nextCursor } = await listApiKeys(actor, query);
  const path = tenantPath(actor.tenant.slug, 'api-keys');

  return (
    <Page
      title="API keys"
      description={`A key lets a program act in ${actor.tenant.name} for the person who made it. It can never do more than they can.`}
      actions={
        <Can action="create" resource="apiKey">
          <ButtonLink look="primary" href={`${path}/new`}>
            <Plus />
            New key
          </ButtonLink>
        </Can>
      }
    >
      {items.length === 0 ? (
        <EmptyState icon={<KeyRound />} title="No API keys">
          Make one for each script or service, so that you can revoke it alone.
        </EmptyState>
      ) : (
        <CardList label="API keys">
          {items.map((key) => {
            const row = <KeyRow apiKey={key} abilities={abilities} />;
            return (
              <li key={key.id}>
                {actor.can('revoke', 'apiKey', { id: key.id, makerId: key.maker.id }) ? (
                  <RevokeKey action={revokeKey} id={key.id} name={key.name}>
                    {row}
                  </RevokeKey>
                ) : (
                  row
                )}
              </li>
            );
          })}
        </CardList>
      )}
      <Pager path={path} query={query} nextCursor={nextCursor} />
    </Page>
  );
});
