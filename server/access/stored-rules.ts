import { ValidationError } from '@/lib/authz';
import { counted } from '@/lib/text';
import { db } from '../database/client';
import { engine } from './engine';

// The product's roles, attributes and resources can change from one deployment to the next, while
// what tenants have stored goes on naming the old ones.

/** `locksOut`: the rules do not compile, so nobody can enter. */
export type Misfit = { message: string; locksOut: boolean };

const MAX_LOST_ROLES = 20;

/** Compiles each tenant's stored rules, and begins no further one after `deadline`. */
export async function checkStoredRules(
  deadline: number = Number.POSITIVE_INFINITY,
): Promise<{ misfits: Misfit[]; unchecked: number }> {
  const owners = await db().$queryRaw<{ slug: string | null }[]>`
    SELECT DISTINCT "tenantSlug" AS slug FROM "PolicyDefinition" ORDER BY 1 NULLS FIRST`;
  const misfits = await lostRoles();
  for (const [done, { slug }] of owners.entries()) {
    if (Date.now() >= deadline) return { misfits, unchecked: owners.length - done };
    const misfit = await misfitOf(slug ?? undefined);
    if (misfit) misfits.push(misfit);
    // Every tenant would repeat what is wrong with the rules that all share.
    if (slug === null && misfit?.locksOut) break;
  }
  return { misfits, unchecked: 0 };
}

async function misfitOf(scope: string | undefined): Promise<Misfit | undefined> {
  const whose = scope === undefined ? 'that all workspaces share' : `of the workspace "${scope}"`;
  const firstOf = ({ message }: ValidationError): string => message.split('\n')[0] ?? '';
  try {
    const { warnings } = await engine.current(scope);
    // A deny that compares with the wrong type no longer holds.
    const mismatches = warnings.filter(({ code }) => code === 'TYPE_MISMATCH');
    if (mismatches.length === 0) return undefined;
    const message = `A stored rule ${whose} compares values of different types: ${firstOf(new ValidationError(mismatches))}`;
    return { message, locksOut: false };
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    const message = `The stored rules ${whose} do not fit the product, so nobody can enter: ${firstOf(error)}`;
    return { message, locksOut: true };
  }
}

async function lostRoles(): Promise<Misfit[]> {
  const builtIn = (engine.builtIn.roles ?? []).map(({ id }) => id);
  const rows = await db().$queryRaw<{ roleId: string; holders: number }[]>`
    SELECT "roleId", count(*)::int AS holders FROM "RoleAssignment" a
    WHERE "roleId" <> ALL(${builtIn}::text[]) AND NOT EXISTS (
      SELECT FROM "PolicyDefinition"
      WHERE owner IN (a."tenantId", '*') AND kind = 'roles' AND id = a."roleId")
    GROUP BY 1 ORDER BY 1 LIMIT ${MAX_LOST_ROLES}`;
  return rows.map(({ roleId, holders }) => ({
    message: `The product has no role "${roleId}", so it grants nothing in its ${counted(holders, 'assignment')}. Put it back, or take it from those members on their pages.`,
    locksOut: false,
  }));
}
