import { own } from '@/lib/collections';
import { anyOf } from '@/lib/text';
import type { Feature } from '../features/feature';
import { features, whereIs } from '../features/installed';
import { product } from '../product/definition';
import { PRODUCT_FILE, ProductMistake } from '../product/mistake';
import { catalog, definitionOf } from './catalog';
import { ADMIN, platformRoles } from './roles';

/** What the engine would not notice, or could not trace to its feature. */
export function requireSoundFeatures(): void {
  for (const feature of features) {
    const { name, file } = whereIs(feature);
    const faults = [...grantFaults(feature), ...roleFaults(feature), ...linkFaults(feature)];
    if (faults.length === 0) continue;
    throw new ProductMistake(
      faults.map((fault) => `${name} ${fault}`),
      file,
    );
  }
}

function grantFaults({ permissions }: Feature): string[] {
  const roles = [...product.roles.map(({ id }) => id), ADMIN];
  return Object.entries(permissions).flatMap(([role, granted = []]) => {
    if (!roles.includes(role)) {
      return `has permissions for the role "${role}", which is not among the roles in ${PRODUCT_FILE}. Add it there, give them to ${anyOf(roles)}, or take the feature out.`;
    }
    return granted.some(({ effect }) => effect === 'deny')
      ? `has a deny for the role "${role}", which admins would inherit. Write it as a policy.`
      : [];
  });
}

function roleFaults(feature: Feature): string[] {
  const has = (roles: readonly { id: string }[] = [], id: string): boolean =>
    roles.some((role) => role.id === id);
  return (feature.roles ?? []).flatMap(({ id }) => {
    const rival = features.find((other) => other !== feature && has(other.roles, id));
    const other =
      (has([{ id: ADMIN }, ...platformRoles], id) && 'Gatehouse') ||
      (has(product.roles, id) && `\`roles\` in ${PRODUCT_FILE}`) ||
      (rival && whereIs(rival).name);
    return other ? `defines the role "${id}", and so does ${other}. Rename one of the two.` : [];
  });
}

/** A link that asks for a permission which nobody can have would silently never show. */
function linkFaults({ navigation }: Feature): string[] {
  return navigation.flatMap(({ label, resource, action }) => {
    if (resource === undefined)
      return action ? `has an action but no resource for the link "${label}". Name both.` : [];
    if (!own<unknown>(catalog, resource))
      return `names the unknown resource "${resource}" for the link "${label}". Use ${anyOf(Object.keys(catalog))}.`;
    const { actions = [] } = definitionOf(resource);
    return action === undefined || actions.includes(action)
      ? []
      : `names the unknown action "${action}" for the link "${label}". Use ${anyOf(actions)}.`;
  });
}
