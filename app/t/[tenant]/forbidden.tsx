'use client';

import { Lock } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTenant } from '@/components/permissions/provider';
import { FollowPermissions } from '@/components/permissions/refused';
import { ButtonLink } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { tenantPath } from '@/lib/tenants';

export default function Forbidden(): ReactNode {
  const overview = tenantPath(useTenant());
  return (
    <>
      <FollowPermissions />
      <EmptyState
        heading="h1"
        icon={<Lock />}
        title="You do not have access to this page"
        action={<ButtonLink href={overview}>See what you can do</ButtonLink>}
      >
        Your roles in this workspace do not allow it. An admin can change them.
      </EmptyState>
    </>
  );
}
