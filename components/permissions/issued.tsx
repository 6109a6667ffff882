'use client';

import { createContext, type ReactNode, use, useEffect, useEffectEvent, useMemo } from 'react';
import type { PermissionMap } from '@/lib/authz';
import { usePermissions } from './provider';

export const IssuedContext = createContext<PermissionMap | null>(null);

/**
 * The answers that came with a page: the tenant's, which may be newer than those its layout got,
 * and those about the records on it.
 */
export function IssuedPermissions({
  map,
  children,
}: {
  map: PermissionMap;
  children: ReactNode;
}): ReactNode {
  const outer = use(IssuedContext);
  const merged = useMemo(() => ({ ...outer, ...map }), [outer, map]);

  const { map: cached, refetch } = usePermissions();
  const settleDisagreement = useEffectEvent((issued: PermissionMap) => {
    const keys = Object.keys(cached);
    if (keys.length === 0 || keys.some((key) => issued[key] !== cached[key])) void refetch();
  });
  useEffect(() => settleDisagreement(merged), [merged]);

  return <IssuedContext value={merged}>{children}</IssuedContext>;
}
