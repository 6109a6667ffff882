'use client';

import type { ReactNode } from 'react';
import { usePermissions } from '@/components/permissions/provider';
import { FollowPermissions } from '@/components/permissions/refused';
import { Missing } from '@/components/shell/missing';
import { tenantPath } from '@/lib/tenants';

export default function NotFound(): ReactNode {
  const { tenant, map } = usePermissions();
  const isStillMember = Object.keys(map).length > 0;
  return (
    <>
      <FollowPermissions />
      <Missing home={isStillMember ? tenantPath(tenant) : '/'} />
    </>
  );
}
