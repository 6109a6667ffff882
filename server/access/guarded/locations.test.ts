import { expect, it } from 'vitest';
import { grants, roleOf } from '@/test/console';
import { actorIn, addMember, createTenant } from '@/test/factories';
import { assets, locations } from '@/test/product/guarded/models';
import { addAsset } from '@/test/product/guarded/records';
import { ASSET } from '@/test/product/guarded/resources';
import { db } from '../../database/client';
import { engine } from '../engine';
import { reach } from '../reach';

it('works for a subject with 50,000 locations, and sends none of them', {
  tags: 'slow',
}, async () => {
  const tenant = await createTenant();
  const [user, tenantId] = [await addMember(tenant, []), tenant.id];
  await engine.admin.saveRole(
    roleOf('keeper', grants(ASSET, 'update'), { scope: tenant.slug, inherits: ['viewer'] }),
  );
  await db()
    .$executeRaw`INSERT INTO "Location" SELECT ${tenantId}, n::text, 'Depot' FROM generate_series(1, 50000) n`;
  await db().$executeRaw`
    INSERT INTO "RoleAssignment" (id, "tenantId", "userId", "roleId", location)
    SELECT gen_random_uuid(), ${tenantId}, ${user.id}, 'keeper', n::text FROM generate_series(1, 50000) n`;
  const { id } = await addAsset(tenant, '49999', { name: 'far' });

  const actor = await actorIn(tenant, user);
  expect(JSON.stringify(reach(actor, 'read', ASSET)).length).toBeLessThan(1000);
  const { items } = await assets.list(actor, {
    sort: 'name',
    include: ['parts'],
    permissions: true,
  });
  expect(items.map(({ name }) => name)).toEqual(['far']);
  expect(await assets.group(actor, { by: ['locationId'] })).toEqual([
    { key: { locationId: '49999' }, count: 1 },
  ]);
  expect(await assets.update(actor, id, { locationId: '7' })).toMatchObject({ locationId: '7' });
  expect(
    (await locations.list(actor, { limit: 1, cursor: (await locations.list(actor)).nextCursor }))
      .items,
  ).toHaveLength(1);
});
