import { normalizeIdentifier } from '@/lib/auth/identifier';
import { OPERATOR } from '@/server/access/roles';
import { hashPassword, verifyPassword } from '@/server/accounts/passwords';
import { lock, type Transaction, transaction } from '@/server/database/client';
import type { Prisma } from '@/server/database/generated/client';
import type { DemoAccount } from '@/server/features/demo';
import type { DemoTenant } from '@/server/features/feature';
import { features } from '@/server/features/installed';
import { demo } from './demo';

/** @deprecated The demo is `demo` in product/index.ts. */
export const DEMO_ACCOUNTS: readonly (DemoAccount & { department: string })[] = demo.accounts.map(
  (account) => ({ ...account, department: departmentOf(account) }),
);

/** Fills an empty database with the demo, and tells whether the database holds the demo. */
export function seedDemo(password: string): Promise<boolean> {
  return transaction(async (tx) => {
    await lock(tx, 'seed');
    const seeded = await tx.demoSeed.findFirst();
    if (seeded) {
      await followPassword(tx, seeded.passwordHash, password);
      return true;
    }
    if (demo.accounts.length === 0) return false;
    if ((await tx.user.findFirst()) || (await tx.tenant.findFirst())) return false;
    await insertDemo(tx, await hashPassword(password));
    return true;
  });
}

async function insertDemo(tx: Transaction, passwordHash: string): Promise<void> {
  await tx.demoSeed.create({ data: { passwordHash } });
  const users: (DemoAccount & { id: string })[] = [];
  for (const account of demo.accounts) {
    const { name, roles } = account;
    const email = normalizeIdentifier(account.email);
    const platformRoles = { create: roles ? [] : [{ roleId: OPERATOR }] };
    const { id } = await tx.user.create({
      data: { email, emailProvenAt: new Date(), name, passwordHash, platformRoles },
    });
    users.push({ ...account, id });
  }

  for (const [slug, name] of Object.entries(demo.tenants)) {
    const { id: tenantId } = await tx.tenant.create({ data: { slug, name } });
    const members: DemoTenant['members'] = {};
    for (const user of users) {
      const { id, roles, attributes = {} } = user;
      const roleId = roles?.[slug];
      if (!roleId) continue;
      const assignments = { create: { roleId } };
      await tx.membership.create({
        data: {
          tenantId,
          userId: id,
          attributes: attributes as Prisma.InputJsonObject,
          assignments,
        },
      });
      members[roleId] = { id, department: departmentOf(user), attributes };
    }
    for (const feature of features) await feature.seed?.(tx, { id: tenantId, slug, members });
  }
}

/** Keeps the printed password true. An account that has chosen its own keeps it. */
async function followPassword(tx: Transaction, current: string, password: string): Promise<void> {
  if (await verifyPassword(current, password)) return;
  const change = {
    where: { passwordHash: current },
    data: { passwordHash: await hashPassword(password) },
  };
  await tx.user.updateMany(change);
  await tx.demoSeed.updateMany(change);
}

function departmentOf({ attributes }: DemoAccount): string {
  return String(attributes?.department ?? '');
}
