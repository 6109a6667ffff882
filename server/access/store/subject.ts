import { type Attributes, type Subject, subjectFrom } from '@/lib/authz';
import { isStorable } from '@/lib/text';
import type { Transaction } from '../../database/client';
import { OPERATOR } from '../roles';

type Found = {
  attributes: Attributes;
  platformRoles: string[];
  /** Null without an active membership. */
  memberAttributes: Attributes | null;
  /** JSON: each role with its locations, where null is the whole tenant. */
  assignments: string | null;
};

/** Null for someone who is not active, or has no place in the tenant. */
export async function loadSubject(
  tx: Transaction,
  id: string,
  slug: string | undefined,
): Promise<Subject | null> {
  if (!isStorable(id) || !isStorable(slug ?? '')) return null;
  // In SQL, because Prisma makes an object of each assignment, and there may be 50,000.
  const [found] = await tx.$queryRaw<Found[]>`
    SELECT u.attributes, m.attributes AS "memberAttributes",
      ARRAY(SELECT "roleId" FROM "PlatformRole" WHERE "userId" = u.id ORDER BY 1) AS "platformRoles",
      (SELECT json_agg(json_build_array("roleId", locations) ORDER BY "roleId")::text FROM (
        SELECT "roleId", array_agg(location) AS locations FROM "RoleAssignment"
        WHERE "tenantId" = m."tenantId" AND "userId" = u.id GROUP BY 1
      ) roles) AS assignments
    FROM "User" u
    LEFT JOIN "Membership" m ON m."userId" = u.id AND m.status = 'active'
      AND m."tenantId" = (SELECT id FROM "Tenant" WHERE slug = ${slug ?? null})
    WHERE u.id = ${id} AND u.status = 'active'`;
  if (!found) return null;

  const { attributes, platformRoles, memberAttributes } = found;
  if (slug !== undefined && !memberAttributes && !platformRoles.includes(OPERATOR)) return null;
  const assignments: [string, (string | null)[]][] = JSON.parse(found.assignments ?? '[]');
  return subjectFrom({
    id,
    scope: slug,
    everywhere: { roles: platformRoles.map((roleId) => ({ roleId })), attributes },
    here: {
      roles: assignments.flatMap(([roleId, locations]) =>
        locations.map((location) => ({ roleId, location })),
      ),
      attributes: memberAttributes ?? undefined,
    },
  });
}
