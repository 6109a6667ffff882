import type { DemoTenant, Transaction } from '@/gatehouse/product';

const LOCATIONS = { north: 'North depot', south: 'South depot', works: 'Central works' };

type Place = keyof typeof LOCATIONS;

const CARS: [name: string, at: Place, price: number, parts: Record<string, Place>][] = [
  ['Pool hatchback', 'works', 19_500, { 'Winter tyres': 'works' }],
  ['Flatbed truck', 'south', 54_000, { 'Tail lift': 'south', 'Spare gearbox': 'north' }],
  ['Delivery van', 'north', 38_000, { 'Roof rack': 'north', 'Drive battery': 'works' }],
];

export async function seedFleet(
  tx: Transaction,
  { id: tenantId, slug, members }: DemoTenant,
): Promise<void> {
  if (slug !== 'acme') return;
  await tx.location.createMany({
    data: Object.entries(LOCATIONS).map(([id, name]) => ({ tenantId, id, name })),
  });
  for (const [name, locationId, price, parts] of CARS) {
    const create = Object.entries(parts).map(([part, at]) => ({
      tenantId,
      name: part,
      locationId: at,
    }));
    const purchase = { dealer: 'Harbour Motors', price };
    await tx.car.create({ data: { tenantId, name, locationId, purchase, parts: { create } } });
  }

  const posts = [
    [members.author, 'mechanic', 'north'],
    [members.editor, 'fleet-manager', 'south'],
  ] as const;
  await tx.roleAssignment.createMany({
    data: posts.flatMap(([member, roleId, location]) =>
      member ? { tenantId, userId: member.id, roleId, location } : [],
    ),
  });
}
