import { defineFeature, defineProduct } from '@/gatehouse/product';
import { product as plain } from '..';
import { addAsset, addDocument, addProject } from './records';
import { resources } from './resources';
import { archive, derivedRoles, permissions } from './rules';

async function seed(tx, tenant) {
  const { id: projectId } = await addProject(tenant, [[tenant.members.admin, 'lead']], {}, tx);
  await addDocument(tenant, { projectId, authorId: tenant.members.admin.id }, tx);
  await addAsset(tenant, 'north', {}, tx);
}

/** What Vitest puts in place of product/index.ts: the fixture product, with stored records. */
export const product = defineProduct({
  ...plain,
  features: [defineFeature({ resources, permissions, derivedRoles, policies: [archive], seed })],
});
