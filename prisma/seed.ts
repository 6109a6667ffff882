import { ADMIN, OPERATOR } from '@/server/access/roles';
import { hashPassword, verifyPassword } from '@/server/accounts/passwords';
import { lock, type Transaction, transaction } from '@/server/database/client';
import type { DemoTenant } from '@/server/features/feature';
import { features } from '@/server/features/installed';

type DemoAccount = {
  email: string;
  name: string;
  department: string;
  /** A role for each tenant, by slug. None means the platform operator. */
  roles?: Record<string, string>;
};

const TENANTS = { acme: 'Acme', globex: 'Globex' };

export const DEMO_ACCOUNTS: readonly DemoAccount[] = [
  {
    email: 'admin@acme.test',
    name: 'Acme Admin',
    department: 'Operations',
    roles: { acme: ADMIN, globex: 'viewer' },
  },
  {
    email: 'editor@acme.test',
    name: 'Acme Editor',
    department: 'Engineering',
    roles: { acme: 'editor' },
  },
  {
    email: 'author@acme.test',
    name: 'Acme Author',
    department: 'Marketing',
    roles: { acme: 'author' },
  },
  {
    email: 'viewer@acme.test',
    name: 'Acme Viewer',
    department: 'Marketing',
    roles: { acme: 'viewer' },
  },
  {
    email: 'admin@globex.test',
    name: 'Globex Admin',
    department: 'Research',
    roles: { globex: ADMIN },
  },
  { email: 'operator@platform.test', name: 'Platform Operator', department: 'Platform' },
];

/** Fills an empty database with the demo, and tells whether the database holds the demo. */
export function seedDemo(password: string): Promise<boolean> {
  return transaction(async (tx) => {
    await lock(tx, 'seed');
    const seeded = await tx.demoSeed.findFirst();
    if (seeded) {
      await followPassword(tx, seeded.passwordHash, password);
      return true;
    }
    if ((await tx.user.findFirst()) || (await tx.tenant.findFirst())) return false;
    await insertDemo(tx, await hashPassword(password));
    return true;
  });
}

async function insertDemo(tx: Transaction, passwordHash: string): Promise<void> {
  await tx.demoSeed.create({ data: { passwordHash } });
  const users: (DemoAccount & { id: string })[] = [];
  for (const account of DEMO_ACCOUNTS) {
    const { email, name, roles } = account;
    const platformRoles = { create: roles ? [] : [{ roleId: OPERATOR }] };
    const { id } = await tx.user.create({
      data: { email, emailProvenAt: new Date(), name, passwordHash, platformRoles },
    });
    users.push({ ...account, id });
  }

  for (const [slug, name] of Object.entries(TENANTS)) {
    const { id: tenantId } = await tx.tenant.create({ data: { slug, name } });
    const members: DemoTenant['members'] = {};
    for (const { id, department, roles } of users) {
      const roleId = roles?.[slug];
      if (!roleId) continue;
      const assignments = { create: { roleId } };
      await tx.membership.create({
        data: { tenantId, userId: id, attributes: { department }, assignments },
      });
      members[roleId] = { id, department };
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
