'use client';

import { useSelectedLayoutSegments } from 'next/navigation';
import type { ReactNode } from 'react';
import { tenantPath } from '@/lib/tenants';
import { useTenant } from '../permissions/provider';
import { NavItem } from './nav-item';

type Props = { segment?: string; icon: ReactNode; children: ReactNode };

/** Without a `segment`, it leads to the tenant's own page. */
export function NavLink({ segment, icon, children }: Props): ReactNode {
  const tenant = useTenant();
  const current = useSelectedLayoutSegments().find((name) => !name.startsWith('('));
  const href = segment ? tenantPath(tenant, segment) : tenantPath(tenant);
  return (
    <NavItem href={href} isCurrent={segment === current} icon={icon}>
      {children}
    </NavItem>
  );
}
