import type { Metadata } from 'next';
import { tenantPage } from '@/gatehouse/next';
import { DetailsCard, Page, Section, tenantPath } from '@/gatehouse/react';
import { cars } from '@/product/examples/fleet/models';
import { NewLink } from '../../../record-row';
import { Toolbar } from '../../../toolbar';
import { actOnCar } from '../../actions';
import { partList } from '../../part-list';

export const metadata: Metadata = { title: 'Car' };

export default tenantPage<{ id: string }>(async ({ actor, params: { id }, query }) => {
  const fleet = tenantPath(actor.tenant.slug, 'fleet');
  const path = `${fleet}/cars/${encodeURIComponent(id)}`;
  const [car, { actions }, parts] = await Promise.all([
    cars.get(actor, id),
    cars.abilitiesOn(actor, id),
    partList(actor, { path, query, carId: id }),
  ]);
  const { name = 'Untitled', location } = car;
  const { dealer, price } = (car.purchase ?? {}) as { dealer?: string; price?: number };

  return (
    <Page
      title={name}
      back={{ href: fleet, label: 'Fleet' }}
      actions={
        <Toolbar
          action={actOnCar}
          id={id}
          version={cars.versionOf(car)}
          kind="car"
          name={name}
          allowed={actions}
          editHref={`${path}/edit`}
        />
      }
    >
      <DetailsCard
        details={{ Location: location?.name, Dealer: dealer, Price: price?.toLocaleString('en') }}
      />
      <Section title="Parts">
        {parts}
        <div className="flex justify-end empty:hidden">
          <NewLink resource="part" href={`${fleet}/parts/new?car=${car.id}`} />
        </div>
      </Section>
    </Page>
  );
});
