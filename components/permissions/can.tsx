'use client';

import { type ReactNode, use } from 'react';
import { isPermitted } from '@/lib/authz/permission-map';
import type { ActionOn, ResourceType } from '@/lib/permissions';
import { IssuedContext } from './issued';
import { usePermissions } from './provider';

/**
 * Whether to offer an action: on the record with this id, or without one on some record.
 * It only decides what is shown. The server checks again when the action is taken.
 */
export function usePermission<Type extends ResourceType>(
  action: ActionOn<Type>,
  resource: Type,
  resourceId?: string,
): boolean {
  const { tenant: scope, map: cached } = usePermissions();
  const issued = use(IssuedContext) ?? cached;
  // Either may be the newer, so both must agree.
  return (
    isPermitted(cached, { scope, action, resource }) &&
    isPermitted(issued, { scope, action, resource, resourceId })
  );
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
