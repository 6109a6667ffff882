import { refusal, type StoreWriter } from '@/lib/authz';
import type { Transaction } from '../../database/client';
import type { Prisma } from '../../database/generated/client';
import { reader } from './reader';

/** Without a `slug`, assignments are platform roles and attributes are the account's. */
export async function writer(tx: Transaction, slug: string | undefined): Promise<StoreWriter> {
  const tenantId = slug === undefined ? undefined : await findTenant(tx, slug);
  const [owner, tenantSlug] = [tenantId ?? '*', slug ?? null];

  return {
    ...reader(() => tx),

    async put(kind, definition) {
      const [key, body] = [{ owner, kind, id: definition.id }, JSON.stringify(definition)];
      await tx.policyDefinition.upsert({
        where: { owner_kind_id: key },
        create: { ...key, tenantSlug, body },
        update: { body },
      });
    },

    async remove(kind, id) {
      const { count } = await tx.policyDefinition.deleteMany({ where: { owner, kind, id } });
      if (count > 0 && kind === 'roles') {
        await tx.roleAssignment.deleteMany({
          where: { roleId: id, ...(tenantId && { tenantId }) },
        });
        if (!tenantId) await tx.platformRole.deleteMany({ where: { roleId: id } });
      }
      return count > 0;
    },

    async nextVersion() {
      await tx.$executeRaw`
        INSERT INTO "PolicyVersion" (owner, "tenantSlug") VALUES (${owner}, ${tenantSlug})
        ON CONFLICT (owner) DO UPDATE SET version = EXCLUDED.version`;
    },

    async assign({ subjectId: userId, roleId, location = null }) {
      const skipDuplicates = true;
      if (tenantId && location) {
        await tx.location.createMany({
          data: { tenantId, id: location, name: location },
          skipDuplicates,
        });
      }
      if (tenantId) {
        const ended = { tenantId, userId, roleId, location, endsAt: { lte: new Date() } };
        await tx.roleAssignment.deleteMany({ where: ended });
      }
      const { count } = tenantId
        ? await tx.roleAssignment.createMany({
            data: { tenantId, userId, roleId, location },
            skipDuplicates,
          })
        : await tx.platformRole.createMany({ data: { userId, roleId }, skipDuplicates });
      return count > 0;
    },

    async revoke({ subjectId: userId, roleId, location = null }) {
      const { count } = tenantId
        ? await tx.roleAssignment.deleteMany({ where: { tenantId, userId, roleId, location } })
        : await tx.platformRole.deleteMany({ where: { userId, roleId } });
      return count > 0;
    },

    async setAttributes(userId, attributes) {
      const data = { attributes: attributes as Prisma.InputJsonObject };
      if (tenantId)
        await tx.membership.update({ where: { tenantId_userId: { tenantId, userId } }, data });
      else await tx.user.update({ where: { id: userId }, data });
    },
  };
}

async function findTenant(tx: Transaction, slug: string): Promise<string> {
  const tenant = await tx.tenant.findUnique({ where: { slug }, select: { id: true } });
  if (tenant) return tenant.id;
  throw refusal('UNKNOWN_SCOPE', 'scope', `There is no tenant "${slug}".`);
}
