import { allOf } from '@/lib/text';
import { ADMIN, tenantRoles } from '@/server/access/roles';
import type { Demo, DemoAccount } from '@/server/features/demo';
import { product } from '@/server/product/definition';
import { ProductMistake } from '@/server/product/mistake';

const DEFAULT_TENANTS = { acme: 'Acme', globex: 'Globex' };

/** Taken in turn by the accounts of the product's roles. */
const DEPARTMENTS = ['Engineering', 'Marketing', 'Marketing'];

const given = product.demo || { tenants: {}, accounts: [] };
const tenants: Readonly<Record<string, string>> = given.tenants ?? DEFAULT_TENANTS;

/** The product's demo, with the defaults filled in. */
export const demo: Required<Demo> = { tenants, accounts: given.accounts ?? defaultAccounts() };

export function checkDemo(): void {
  const [slugs, roleIds] = [Object.keys(tenants), tenantRoles.map(({ id }) => id)];
  const declared = Object.keys(product.memberAttributes);
  const faults = demo.accounts.flatMap(({ roles = {}, attributes = {} }, index) => {
    const unknown = (what: string, used: string[], known: string[]): string[] =>
      used
        .filter((name) => !known.includes(name))
        .map(
          (name) =>
            `demo.accounts[${index}]: There is no ${what} "${name}". Correct it, or add it to the definition, which has ${allOf(known) || 'none'}.`,
        );
    return [
      ...unknown('demo tenant', Object.keys(roles), slugs),
      ...unknown('role', Object.values(roles), roleIds),
      ...unknown('member attribute', Object.keys(attributes), declared),
    ];
  });
  if (faults.length > 0) throw new ProductMistake(faults);
}

/** An admin of each tenant, a member of the first in each role, and an operator. */
function defaultAccounts(): DemoAccount[] {
  const [first, ...others] = Object.entries(tenants);
  const account = (
    [slug, tenant]: [string, string],
    role: { id: string; name: string },
    department?: string,
  ): DemoAccount => ({
    email: `${role.id.toLowerCase()}@${slug}.test`,
    name: `${tenant} ${role.name}`,
    roles: { [slug]: role.id },
    attributes: Object(product.memberAttributes).department === 'string' ? { department } : {},
  });
  const operator = { email: 'operator@platform.test', name: 'Platform Operator' };
  if (!first) return [operator];

  const admin = { id: ADMIN, name: 'Admin' };
  const firstAdmin = account(first, admin, 'Operations');
  // So that someone has a second workspace to switch to.
  const [visited, guestRole] = [others[0]?.[0], product.roles[0]?.id];
  return [
    {
      ...firstAdmin,
      roles: { ...firstAdmin.roles, ...(visited && guestRole && { [visited]: guestRole }) },
    },
    ...product.roles
      .toReversed()
      .map((role, index) => account(first, role, DEPARTMENTS[index % DEPARTMENTS.length])),
    ...others.map((tenant) => account(tenant, admin, 'Research')),
    operator,
  ];
}
