import { Wrench } from 'lucide-react';
import type { ReactNode } from 'react';
import { EmptyState, tenantPath } from '@/gatehouse/react';
import type { Actor } from '@/gatehouse/server';
import { parts } from '@/product/examples/fleet/models';
import { RecordList } from '../record-list';
import { RecordRow } from '../record-row';

type Asked = { path: string; query: Record<string, string | undefined>; carId?: string };

/** Its rows come without permissions, so the browser asks about them all in one request. */
export async function partList(actor: Actor, { path, query, carId }: Asked): Promise<ReactNode> {
  const withCar = !carId && parts.abilities(actor).include.includes('car');
  const page = await parts.list(actor, {
    filter: carId ? { carId } : {},
    include: withCar ? ['car'] : [],
    cursor: query.cursor,
    limit: query.limit,
  });

  return (
    <RecordList
      label="Parts"
      page={page}
      path={path}
      query={query}
      empty={
        <EmptyState icon={<Wrench />} title="No parts to show">
          You see a part when you hold a role at its location, or at its car’s.
        </EmptyState>
      }
    >
      {({ id, name, location, car }) => (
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
      )}
    </RecordList>
  );
}
