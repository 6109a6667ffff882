import { randomUUID } from 'node:crypto';
import { db, type Prisma } from '@/gatehouse/server';

// Records for the examples' tests, written past the policy. The browser tests use them too.

const unique = (): string => randomUUID().slice(0, 8);

type Identified = { id: string };
export function addDocument(
  tenant: Identified,
  data: Partial<Prisma.DocumentCreateManyInput> = {},
): Promise<Identified> {
  const defaults = { title: `Document ${unique()}`, content: 'Text', department: 'Sales' };
  return db().document.create({ data: { ...defaults, tenantId: tenant.id, ...data } });
}

export function addProject(
  tenant: Identified,
  members: [user: Identified, role: string][] = [],
  data: Partial<Prisma.ProjectCreateManyInput> = {},
): Promise<Identified> {
  const tenantId = tenant.id;
  const create = members.map(([user, role]) => ({ tenantId, userId: user.id, role }));
  return db().project.create({
    data: { name: `Project ${unique()}`, ...data, tenantId, members: { create } },
  });
}

/** The location is made with the first thing that is put there. */
async function placed(
  tenant: Identified,
  locationId: string,
): Promise<{ tenantId: string; locationId: string }> {
  await db().location.createMany({
    data: { tenantId: tenant.id, id: locationId, name: locationId },
    skipDuplicates: true,
  });
  return { tenantId: tenant.id, locationId };
}

export async function addCar(
  tenant: Identified,
  at: string,
  data: Partial<Prisma.CarCreateManyInput> = {},
): Promise<Identified> {
  return db().car.create({
    data: { name: `Car at ${at}`, ...data, ...(await placed(tenant, at)) },
  });
}

export async function addPart(
  tenant: Identified,
  car: Identified,
  at: string,
  data: { name?: string } = {},
): Promise<Identified> {
  return db().part.create({
    data: { name: `Part at ${at}`, carId: car.id, ...data, ...(await placed(tenant, at)) },
  });
}
