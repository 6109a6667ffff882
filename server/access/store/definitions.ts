import type { Policy, Role, Stored, StoreReader } from '@/lib/authz';
import { indexBy } from '@/lib/collections';
import type { Transaction } from '../../database/client';
import type { PolicyDefinition } from '../../database/generated/client';
import { mapInTurns } from '../../give-way';

export type Row = Pick<PolicyDefinition, 'id' | 'kind' | 'tenantSlug' | 'body'>;

export const ROW = { id: true, kind: true, tenantSlug: true, body: true } as const;

/** Of one read of many tenants' definitions. */
const BATCH = { tenants: 200, bytes: 2 ** 20 };

/** The shared ones first, and each by id. */
export async function toStored<Read extends Row>(
  rows: readonly Read[],
  read: (row: Read) => object = parseRow,
): Promise<Stored> {
  // Sorted here, since the database's order of text depends on its collation.
  const keyOf = (row: Row): string => `${row.tenantSlug ? 1 : 0}${row.id}`;
  const sorted = rows.toSorted((one, other) => (keyOf(one) < keyOf(other) ? -1 : 1));

  const stored: Stored = { roles: [], policies: [] };
  await mapInTurns(sorted, (row) => {
    if (row.kind === 'catalog') stored.catalog = read(row);
    else stored[row.kind].push(read(row) as Role & Policy);
  });
  return stored;
}

export function parseRow({ kind, tenantSlug, body }: Row): object {
  // The row says where it applies, whatever its body says.
  return { ...JSON.parse(body), ...(tenantSlug && kind !== 'catalog' && { scope: tenantSlug }) };
}

export function manyTenants(client: () => Transaction): NonNullable<StoreReader['manyScopes']> {
  return {
    // As one text, since an object for each of 10,000 rows would keep other requests waiting.
    async versions() {
      const [row] = await client().$queryRaw<{ pairs: string | null }[]>`
        SELECT json_agg(json_build_array("tenantSlug",
          version || '/' || coalesce((SELECT version FROM "PolicyVersion" WHERE owner = '*'), 0)))::text AS pairs
        FROM "PolicyVersion" WHERE "tenantSlug" IS NOT NULL`;
      return new Map(JSON.parse(row?.pairs ?? '[]'));
    },

    async *ownDefinitions(slugs) {
      for (let from = 0; from < slugs.length; from += BATCH.tenants) {
        const batches = await client().$queryRaw<{ slugs: string[] }[]>`
          SELECT array_agg(slug) AS slugs FROM (
            SELECT "tenantSlug" AS slug, sum(sum(octet_length(body))) OVER (ORDER BY "tenantSlug") AS upto
            FROM "PolicyDefinition" WHERE "tenantSlug" = ANY(${slugs.slice(from, from + BATCH.tenants)}::text[])
            GROUP BY 1
          ) sized GROUP BY floor(upto / ${BATCH.bytes})`;
        for (const batch of batches) {
          const where = { tenantSlug: { in: batch.slugs } };
          const rows = await client().policyDefinition.findMany({ where, select: ROW });
          for (const [slug, own] of indexBy(rows, ({ tenantSlug }) => [tenantSlug ?? '']))
            yield [slug, await toStored(own)];
        }
      }
    },
  };
}
