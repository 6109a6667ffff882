import type { Attributes, StoreReader } from '@/lib/authz';
import { isStorable } from '@/lib/text';
import type { Transaction } from '../../database/client';
import { manyTenants, ROW, toStored } from './definitions';
import { definitionsToKeep } from './kept-definitions';
import { loadSubject } from './subject';

type Owned = { tenantSlug: string | null };

/** A scope is a tenant's slug. */
export function reader(client: () => Transaction): StoreReader {
  const visible = (slug: string | undefined): { OR: Owned[] } => ({
    OR: [null, ...(slug !== undefined && isStorable(slug) ? [slug] : [])].map((tenantSlug) => ({
      tenantSlug,
    })),
  });
  return {
    async versions(scope) {
      const rows = await client().policyVersion.findMany({ where: visible(scope) });
      const versionOf = (slug: string | null | undefined): string | null =>
        rows.find(({ tenantSlug }) => tenantSlug === slug)?.version.toString() ?? null;
      return { shared: versionOf(null), own: versionOf(scope) };
    },

    async definitions(scope, versions) {
      if (versions && isStorable(scope ?? '')) return definitionsToKeep(client(), scope, versions);
      const query = { where: visible(scope), select: ROW };
      return toStored(await client().policyDefinition.findMany(query));
    },
    manyScopes: manyTenants(client),

    async scopes() {
      const groups = await client().policyDefinition.groupBy({ by: ['tenantSlug'] });
      return groups.flatMap(({ tenantSlug }) => tenantSlug ?? []);
    },

    subject: (id, scope) => loadSubject(client(), id, scope),

    async attributes(userId, slug) {
      const select = { attributes: true } as const;
      const holder =
        slug === undefined
          ? await client().user.findUnique({ where: { id: userId }, select })
          : await client().membership.findFirst({ where: { userId, tenant: { slug } }, select });
      return holder && (holder.attributes as Attributes);
    },
  };
}
