import type { Attributes } from './types';

/** Answers for the UI, by key. It decides what to show; the server decides what is done. */
export type PermissionMap = Readonly<Record<string, boolean>>;

export type PermissionCheck = {
  action: string;
  resource: string;
  resourceId?: string;
  attributes?: Attributes;
  scope?: string;
};

/** `[scope:]action:resource[:resourceId]`, with `:` and `\` escaped inside a segment. */
export function permissionKey({ scope, action, resource, resourceId }: PermissionCheck): string {
  return [scope, action, resource, resourceId]
    .filter((segment) => segment !== undefined && segment !== null)
    .map((segment) => String(segment).replace(/[\\:]/g, '\\$&'))
    .join(':');
}

/** A missing key is false. */
export function isPermitted(map: PermissionMap, check: PermissionCheck): boolean {
  return map[permissionKey(check)] === true;
}

/** Where two checks make one key, false wins. */
export function toPermissionMap(
  checks: readonly PermissionCheck[],
  answers: readonly boolean[],
): PermissionMap {
  const map: Record<string, boolean> = {};
  for (const [index, check] of checks.entries()) {
    const key = permissionKey(check);
    map[key] = map[key] !== false && answers[index] === true;
  }
  return map;
}
