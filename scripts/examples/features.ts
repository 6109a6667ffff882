import { existsSync, readdirSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { tsImport } from 'tsx/esm/api';
import { type Resources, type Role, validate } from '@/lib/authz';
import { platformResources } from '@/server/access/account-rules';
import { subjectAttributes } from '@/server/access/attributes';
import { catalog } from '@/server/access/catalog';
import { ADMIN, platformRoles, tenantRoles } from '@/server/access/roles';
import type { Feature } from '@/server/features/feature';
import { features } from '@/server/features/installed';
import { product } from '@/server/product/definition';

/** What the examples add to the catalog and the built-in roles, and the types that stay. */
export type Examples = { resources: Resources; roles: Role[]; remaining: Resources };

/** A project that changed the examples in the first release still has them in server/. */
const FOLDERS = ['product/examples', 'server/examples'];

/** Read from their own files, since the developer may have changed or unlisted them. */
export async function exampleFeatures(): Promise<Examples> {
  const found: Feature[] = [];
  const folder = FOLDERS.find(existsSync);
  for (const name of folder ? readdirSync(folder) : []) {
    const file = `${folder}/${name}/feature.ts`;
    if (!existsSync(file)) continue;
    const exported: Record<string, Feature> = await tsImport(`../../${file}`, import.meta.url);
    found.push(...Object.values(exported).filter((one) => one.resources));
  }
  return whatGoesWith(found);
}

/** A type or role whose name the product has taken for one of its own stays. */
export function whatGoesWith(examples: readonly Feature[]): Examples {
  // By value, because `tsImport` loads a second copy of each.
  const own = features.filter(
    (one) => !examples.some(({ resources }) => isDeepStrictEqual(resources, one.resources)),
  );
  const ownRoles = [...product.roles, ...own.flatMap((one) => one.roles ?? [])];
  const resources: Resources = Object.fromEntries(
    examples
      .flatMap((one) => Object.entries(one.resources))
      .filter(([type]) => !own.some((one) => Object.hasOwn(one.resources, type))),
  );
  const all = Object.entries({ ...catalog, ...platformResources });
  return {
    resources,
    roles: examples
      .flatMap((one) => one.roles ?? [])
      .filter((role) => !ownRoles.some(({ id }) => id === role.id)),
    remaining: Object.fromEntries(all.filter(([type]) => !Object.hasOwn(resources, type))),
  };
}

/** What the product's own roles, features and demo say that would stop the start once the examples are gone. */
export function brokenRules({ resources, roles: gone, remaining }: Examples): string[] {
  const isExample = (one: Feature): boolean =>
    Object.keys(one.resources).some((type) => Object.hasOwn(resources, type));
  const isGone = (roleId: string): boolean => gone.some(({ id }) => id === roleId);
  const theirs = new Set(
    features.filter(isExample).flatMap((one) => Object.values(one.permissions).flat()),
  );
  const own = features.filter((one) => !isExample(one));
  const roles = [...tenantRoles, ...platformRoles]
    .filter(({ id }) => !isGone(id))
    .map((role) => ({
      ...role,
      // An admin's `*` on each type follows the catalog.
      permissions: role.permissions.filter(
        (one) => !theirs.has(one) && !(one.action === '*' && role.id === ADMIN),
      ),
    }));
  const { issues } = validate({
    ...{ resources: remaining, subjectAttributes, roles },
    policies: own.flatMap((one) => one.policies ?? []),
    derivedRoles: own.flatMap((one) => one.derivedRoles ?? []),
  });
  const { accounts = [] } = product.demo || {};
  return [
    ...issues
      .filter(({ type }) => type === 'error')
      .map(({ roleId, policyId, path, message }) => `${roleId ?? policyId ?? path}: ${message}`),
    ...accounts.flatMap(({ email, roles: held = {} }) =>
      Object.values(held)
        .filter(isGone)
        .map((roleId) => `The demo account ${email} holds the role "${roleId}"`),
    ),
  ];
}
