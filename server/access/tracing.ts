import { type Definitions, type Issue, ValidationError } from '@/lib/authz';
import type { Feature } from '../features/feature';
import { features, whereIs } from '../features/installed';
import { PRODUCT_FILE, ProductMistake } from '../product/mistake';

/** The engine numbers all definitions together. This says which feature each of its issues is in. */
export function traced({ issues }: ValidationError, definitions: Definitions): ProductMistake {
  const found = issues.map((issue) => {
    const parts = partsAlong(issue, definitions);
    const feature = features.find((one) => partsOf(one).some((part) => parts.includes(part)));
    return { issue, where: feature && whereIs(feature) };
  });
  return new ProductMistake(
    found.map(({ issue, where }) => {
      const { message } = new ValidationError([issue]);
      return where ? `In ${where.name}, ${message}` : message;
    }),
    found[0]?.where?.file ?? PRODUCT_FILE,
  );
}

/** Each object on the way to the issue, such as a role, its permission and that one's condition. */
function partsAlong({ path }: Issue, definitions: Definitions): unknown[] {
  let part: unknown = definitions;
  return (path.match(/[^.[\]]+/g) ?? []).map((key) => {
    part = Reflect.get(Object(part), key);
    return part;
  });
}

function partsOf({ resources, permissions, roles, policies, derivedRoles }: Feature): unknown[] {
  return [
    Object.values(resources),
    ...Object.values(permissions),
    roles,
    policies,
    derivedRoles,
  ].flatMap((list): readonly unknown[] => list ?? []);
}
