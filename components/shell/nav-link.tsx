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
  const here = useSelectedLayoutSegments().filter((name) => !name.startsWith('('));
  const there = segment?.split('/') ?? [];
  const isCurrent = segment ? there.every((name, at) => here[at] === name) : here.length === 0;
  return (
    <NavItem href={tenantPath(tenant, ...there)} isCurrent={isCurrent} icon={icon}>
      {children}
    </NavItem>
  );
}
