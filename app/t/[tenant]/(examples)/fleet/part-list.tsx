import { Wrench } from 'lucide-react';
import type { ReactNode } from 'react';
import { CardList } from '@/components/ui/card';
import { EmptyState } from '@/components/ui/empty-state';
import { Pager } from '@/components/ui/pager';
import { tenantPath } from '@/lib/tenants';
import type { Actor } from '@/server/access/actor';
import { parts } from '@/server/examples/fleet/models';
import { RecordRow } from '../record-row';

type Asked = { path: string; query: Record<string, string | undefined>; carId?: string };

/** Its rows come without permissions, so the browser asks about them all in one request. */
export async function partList(actor: Actor, { path, query, carId }: Asked): Promise<ReactNode> {
  const withCar = !carId && parts.abilities(actor).include.includes('car');
  const { items, nextCursor } = await parts.list(actor, {
    filter: carId ? { carId } : {},
    include: withCar ? ['car'] : [],
    cursor: query.cursor,
    limit: query.limit,
  });

  return (
    <>
      {items.length === 0 ? (
        <EmptyState icon={<Wrench />} title="No parts to show">
          You see a part when you hold a role at its location, or at its car’s.
        </EmptyState>
      ) : (
        <CardList label="Parts">
          {items.map(({ id, name, location, car }) => (
            <RecordRow
              key={id}
              resource="part"
              id={id}
              name={name}
              editHref={tenantPath(actor.tenant.slug, 'fleet', 'parts', id, 'edit')}
            >
              {[location?.name, car === null ? 'For a car elsewhere' : car?.name]
                .filter(Boolean)
                .join(' · ')}
            </RecordRow>
          ))}
        </CardList>
      )}
      <Pager path={path} query={query} nextCursor={nextCursor} />
    </>
  );
}
