import { randomUUID } from 'node:crypto';
import { db } from '@/gatehouse/product';

// These write past the policy. The product's definition imports this file, so it reads no engine.

export function addDocument({ id: tenantId }, data = {}, tx = db()) {
  const defaults = { title: `Document ${randomUUID()}`, content: 'Text', department: 'Sales' };
  return tx.gatehouseDoc.create({ data: { ...defaults, tenantId, ...data } });
}

/** Adds `count` documents at once, whose ids sort between the earlier ones and any later. */
export async function addDocuments(
  { id: tenantId },
  count,
  { projectId, title, status = 'draft' },
) {
  const { id } = await addDocument({ id: tenantId }, { projectId, title, status });
  const rest = await db().$queryRaw`
    INSERT INTO "GatehouseDoc" (id, "tenantId", "projectId", title, status, "updatedAt")
    SELECT ${id} || n, ${tenantId}, ${projectId}, ${title}, ${status}, now()
    FROM generate_series(2, ${count}) n RETURNING id`;
  return [{ id }, ...rest];
}

/** `seats` are pairs of a user and a role. */
export function addProject({ id: tenantId }, seats = [], data = {}, tx = db()) {
  const members = { create: seats.map(([{ id: userId }, role]) => ({ tenantId, userId, role })) };
  return tx.gatehouseProject.create({ data: { name: 'Project', ...data, tenantId, members } });
}

/** Makes the location too, if it is new. */
export async function addAsset({ id: tenantId }, locationId, data = {}, tx = db()) {
  const place = { tenantId, id: locationId, name: locationId };
  await tx.location.createMany({ data: place, skipDuplicates: true });
  return tx.gatehouseAsset.create({ data: { name: 'Asset', ...data, tenantId, locationId } });
}
