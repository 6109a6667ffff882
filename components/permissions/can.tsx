'use client';

import { type ReactNode, use } from 'react';
import { isPermitted, permissionKey } from '@/lib/authz/permission-map';
import type { ActionOn, ResourceType } from '@/lib/permissions';
import { useRecordPermissions } from './fetching';
import { IssuedContext } from './issued';
import { usePermissions } from './provider';

/**
 * Whether to offer an action: on the record with this id, or without one on some record.
 * An answer about a record that did not come with the page is fetched, and is false until then.
 * It only decides what is shown. The server checks again when the action is taken.
 */
export function usePermission<Type extends ResourceType>(
  action: ActionOn<Type>,
  resource: Type,
  resourceId?: string,
): boolean {
  const { tenant: scope, map: cached, records } = usePermissions();
  const issued = use(IssuedContext) ?? cached;
  const check = { scope, action, resource, resourceId };
  const onSome = isPermitted(cached, { scope, action, resource });
  const isMissing =
    onSome && resourceId !== undefined && !Object.hasOwn(issued, permissionKey(check));
  const fetched = useRecordPermissions(
    records,
    isMissing ? `${resource}:${resourceId}` : undefined,
  );
  // Either may be the newer, so both must agree.
  return onSome && isPermitted(isMissing ? fetched : issued, check);
}

type Props<Type extends ResourceType> = {
  action: ActionOn<Type>;
  resource: Type;
  resourceId?: string;
  fallback?: ReactNode;
  children: ReactNode;
};

/**
 * Hides a control. Children from a server component reach the browser either way, so it is no
 * guard for data.
 *
 * @example
 * <Can action="update" resource="document" resourceId={document.id}>…</Can>
 */
export function Can<Type extends ResourceType>({
  action,
  resource,
  resourceId,
  fallback = null,
  children,
}: Props<Type>): ReactNode {
  return usePermission(action, resource, resourceId) ? children : fallback;
}
