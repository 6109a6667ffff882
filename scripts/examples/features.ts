import { existsSync, readdirSync } from 'node:fs';
import { tsImport } from 'tsx/esm/api';
import { type Resources, type Role, validate } from '@/lib/authz';
import { platformResources } from '@/server/access/account-rules';
import { subjectAttributes } from '@/server/access/attributes';
import { catalog } from '@/server/access/catalog';
import { ADMIN, platformRoles, tenantRoles } from '@/server/access/roles';
import type { Feature } from '@/server/features/feature';
import { features } from '@/server/features/installed';

/** What the examples add to the catalog and the built-in roles, and the types that stay. */
export type Examples = { resources: Resources; roles: Role[]; remaining: Resources };

/** Read from their own files, since the developer may have changed them. */
export async function exampleFeatures(): Promise<Examples> {
  const found: Feature[] = [];
  for (const name of existsSync('server/examples') ? readdirSync('server/examples') : []) {
    const file = `server/examples/${name}/feature.ts`;
    if (!existsSync(file)) continue;
    const exported: Record<string, Feature> = await tsImport(`../../${file}`, import.meta.url);
    found.push(...Object.values(exported).filter((one) => one.resources));
  }
  const resources: Resources = Object.assign({}, ...found.map((one) => one.resources));
  const all = Object.entries({ ...catalog, ...platformResources });
  return {
    resources,
    roles: found.flatMap((one) => one.roles ?? []),
    remaining: Object.fromEntries(all.filter(([type]) => !Object.hasOwn(resources, type))),
  };
}

/** What the developer's own features say that would stop the start once the examples are gone. */
export function brokenRules({ resources, roles: gone, remaining }: Examples): string[] {
  const isExample = (one: Feature): boolean =>
    Object.keys(one.resources).some((type) => Object.hasOwn(resources, type));
  const theirs = new Set(
    features.filter(isExample).flatMap((one) => Object.values(one.permissions).flat()),
  );
  const own = features.filter((one) => !isExample(one));
  const roles = [...tenantRoles, ...platformRoles]
    .filter((role) => !gone.some(({ id }) => id === role.id))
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
  return issues
    .filter(({ type }) => type === 'error')
    .map(({ roleId, policyId, path, message }) => `${roleId ?? policyId ?? path}: ${message}`);
}
