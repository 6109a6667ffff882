import { fill } from '../../sql';
import { addTenant, addWork } from '../console/data';

export const SIZES = { documents: 1_000_000, tenants: 10_000, members: 1000, definitions: 199 };

/** Its tenants are `big`, `wordy`, 10,000 small ones, and the bystander's `quiet`. */
export async function addNeighbours(url: string): Promise<void> {
  await addTenant(url, 'big', SIZES.members);
  await addWork(url, 'big', SIZES.members, SIZES.documents);
  await fill(
    url,
    `INSERT INTO "Tenant" (id, slug, name) VALUES ('quiet', 'quiet', 'Quiet'), ('wordy', 'wordy', 'Wordy');
    INSERT INTO "User" (id, email, name)
      SELECT id, id || '@bench.test', id FROM unnest('{quiet,wordy,operator}'::text[]) id;
    INSERT INTO "PlatformRole" ("userId", "roleId") VALUES ('operator', 'operator');
    ${SMALL_TENANTS}
    INSERT INTO "Membership" ("tenantId", "userId") SELECT id, id FROM "Tenant" WHERE id <> 'big';
    INSERT INTO "RoleAssignment" (id, "tenantId", "userId", "roleId")
      SELECT id, id, id, 'admin' FROM "Tenant" WHERE id <> 'big';
    ${definitions('roles')}
    ${definitions('policies')}
    INSERT INTO "PolicyDefinition" (owner, kind, id, "tenantSlug", body, "updatedAt") VALUES
      ('*', 'roles', 'shared', NULL, '{"id":"shared","permissions":[]}', now()),
      ('big', 'roles', 'clerk', 'big', '{"id":"clerk","inherits":["viewer"],"permissions":[]}', now());
    INSERT INTO "PolicyVersion" (owner, "tenantSlug") SELECT DISTINCT owner, "tenantSlug" FROM "PolicyDefinition"`,
  );
}

/** Each has a role of its own that inherits the shared one, so a save has to check them all. */
const SMALL_TENANTS = `
  INSERT INTO "Tenant" (id, slug, name) SELECT 't' || n, 't' || n, 'Small' FROM generate_series(1, ${SIZES.tenants}) n;
  INSERT INTO "User" (id, email, name) SELECT 't' || n, 't' || n || '@bench.test', 'Admin' FROM generate_series(1, ${SIZES.tenants}) n;
  INSERT INTO "PolicyDefinition" (owner, kind, id, "tenantSlug", body, "updatedAt")
    SELECT 't' || n, 'roles', 'own', 't' || n,
      '{"id":"own","inherits":["shared"],"permissions":[{"action":"read","resource":"member"}]}', now()
    FROM generate_series(1, ${SIZES.tenants}) n;`;

/** About 190 kB. With 398 of them, the tenant is close to the engine's limit of 2,000,000 values. Each policy is for the holders of one role. */
export function largeDefinition(kind: 'roles' | 'policies', id: string): object {
  const rules = Array.from({ length: 50 }, (_, rule) => ({
    field: 'resource.attributes.department',
    operator: 'in',
    value: Array.from({ length: 80 }, (_, item) => `${rule}-${item}-`.padEnd(43, 'x')),
  })).map((conditions, index) =>
    kind === 'roles'
      ? { action: 'read', resource: 'document', conditions }
      : {
          ...{ id: `rule-${index}`, effect: 'deny', priority: 0 },
          ...{ actions: ['delete'], resources: ['document'], conditions },
        },
  );
  return kind === 'roles'
    ? { id, permissions: rules, scope: 'wordy' }
    : {
        id,
        name: id,
        algorithm: 'deny-overrides',
        targets: { roles: [id] },
        rules,
        scope: 'wordy',
      };
}

/** Put straight into the table, as by a version that had no limit on their total. */
function definitions(kind: 'roles' | 'policies'): string {
  return `INSERT INTO "PolicyDefinition" (owner, kind, id, "tenantSlug", body, "updatedAt")
    SELECT 'wordy', '${kind}', 'large-' || n, 'wordy',
      replace('${JSON.stringify(largeDefinition(kind, '<id>'))}', '<id>', 'large-' || n), now()
    FROM generate_series(1, ${SIZES.definitions}) n;`;
}
