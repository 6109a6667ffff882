import type { Metadata } from 'next';
import { tenantPage } from '@/gatehouse/next';
import {
  CardList,
  capitalized,
  Extent,
  Page,
  plural,
  Section,
  tenantPath,
} from '@/gatehouse/react';
import { describePermissions } from '@/product/examples/fleet/permissions';

export const metadata: Metadata = { title: 'Permissions' };

export default tenantPage(async ({ actor }) => {
  const types = await describePermissions(actor);
  return (
    <Page
      title="Permissions"
      description={`Every permission in ${actor.tenant.name}, what it depends on, and how far it reaches for you.`}
      back={{ href: tenantPath(actor.tenant.slug, 'fleet'), label: 'Fleet' }}
    >
      {types.map(({ type, permissions }) => {
        const title = capitalized(plural(type));
        return (
          <Section key={type} title={title}>
            <CardList label={`Permissions on ${plural(type)}`}>
              {permissions.map(({ action, extent, location, conditions, roles }) => (
                <li key={action} className="grid gap-x-4 gap-y-2 sm:grid-cols-[6rem_1fr]">
                  <div className="grid content-start gap-0.5">
                    <h3 className="font-medium capitalize">{action}</h3>
                    <Extent extent={extent} />
                  </div>
                  <dl className="grid grid-cols-[5.5rem_1fr] content-start gap-x-3 gap-y-1">
                    {Object.entries({
                      Location: location,
                      'Depends on': conditions.join(', '),
                      'Granted to': roles.join(', '),
                    }).map(
                      ([label, value]) =>
                        value && (
                          <div key={label} className="contents">
                            <dt className="text-muted">{label}</dt>
                            <dd className="wrap-anywhere first-letter:uppercase">{value}</dd>
                          </div>
                        ),
                    )}
                  </dl>
                </li>
              ))}
            </CardList>
          </Section>
        );
      })}
    </Page>
  );
});
