import { ValidationError } from '@/lib/authz';
import { counted } from '@/lib/text';
import { db } from '../database/client';
import { PRODUCT_FILE, ProductMistake } from '../product/mistake';
import { subjectAttributes } from './attributes';
import { engine } from './engine';

// The product's roles and member attributes can change from one deployment to the next, while what
// tenants have stored goes on naming the old ones.

const MAX_NAMED = 10;

const builtInRoles = (): string[] => (engine.builtIn.roles ?? []).map(({ id }) => id);

/** A tenant whose stored rules no longer compile lets nobody in, so the start stops instead. */
export async function requireStoredRulesFit(): Promise<void> {
  const faults: string[] = [];
  for (const scope of await suspects()) {
    try {
      await engine.current(scope ?? undefined);
    } catch (error) {
      if (!(error instanceof ValidationError)) throw error;
      const whose = scope ? `the workspace "${scope}"` : 'all workspaces';
      faults.push(`The stored rules of ${whose} do not fit it: ${error.message.split('\n')[0]}`);
      if (faults.length === MAX_NAMED) break;
    }
  }
  if (faults.length === 0) return;
  throw new ProductMistake([
    ...faults,
    'Keep a role or member attribute until no stored rule names it, and give a new role an id that no workspace has taken.',
  ]);
}

/** Such a role grants nothing, which its holders should not be the first to find out. */
export async function lostRoleWarnings(): Promise<string[]> {
  const rows = await db().$queryRaw<{ roleId: string; holders: number }[]>`
    SELECT "roleId", count(*)::int AS holders FROM "RoleAssignment" a
    WHERE "roleId" <> ALL(${builtInRoles()}::text[]) AND NOT EXISTS (
      SELECT FROM "PolicyDefinition"
      WHERE owner IN (a."tenantId", '*') AND kind = 'roles' AND id = a."roleId")
    GROUP BY 1 ORDER BY 1 LIMIT ${MAX_NAMED}`;
  return rows.map(
    ({ roleId, holders }) =>
      `${PRODUCT_FILE}: There is no role "${roleId}", so it grants nothing in its ${counted(holders, 'assignment')}. Put it back, or give those members another role.`,
  );
}

/** Compiling every tenant would be slow, so SQL finds those that name what is not there. Null is all. */
async function suspects(): Promise<(string | null)[]> {
  const [roles, attributes] = [builtInRoles(), Object.keys(subjectAttributes)];
  const rows = await db().$queryRaw<{ tenantSlug: string | null }[]>`
    SELECT DISTINCT "tenantSlug" FROM "PolicyDefinition" d
    WHERE kind <> 'catalog' AND (
      (kind = 'roles' AND id = ANY(${roles}::text[]))
      OR EXISTS (
        SELECT FROM regexp_matches(body, '"(?:inherits|roles)":\\[([^]]*)\\]', 'g') list,
          regexp_matches(list[1], '"([^"]*)"', 'g') role
        WHERE role[1] <> ALL(${roles}::text[]) AND NOT EXISTS (
          SELECT FROM "PolicyDefinition"
          WHERE owner IN (d.owner, '*') AND kind = 'roles' AND id = role[1]))
      OR EXISTS (
        SELECT FROM regexp_matches(body, 'subject\\.attributes\\.(\\w+)', 'g') attribute
        WHERE attribute[1] <> ALL(${attributes}::text[]) AND NOT EXISTS (
          SELECT FROM "PolicyDefinition"
          WHERE owner = d.owner AND kind = 'catalog'
            AND strpos(substring(body FROM '"subjectAttributes":\\{[^}]*'), '"' || attribute[1] || '"') > 0)))
    ORDER BY 1 NULLS FIRST`;
  return rows.map(({ tenantSlug }) => tenantSlug);
}
