'use client';

import { useSelectedLayoutSegments } from 'next/navigation';
import type { ReactNode } from 'react';
import { tenantPath } from '@/lib/tenants';
import { useTenant } from '../permissions/provider';
import { Link } from '../ui/link';

type Props = { segment?: string; icon: ReactNode; children: ReactNode };

/** Without a `segment`, it leads to the tenant's own page. */
export function NavLink({ segment, icon, children }: Props): ReactNode {
  const tenant = useTenant();
  const current = useSelectedLayoutSegments().find((name) => !name.startsWith('('));
  return (
    <Link
      href={segment ? tenantPath(tenant, segment) : tenantPath(tenant)}
      aria-current={segment === current ? 'page' : undefined}
      className="flex h-9 shrink-0 items-center gap-2 rounded-lg px-2.5 font-medium text-muted -outline-offset-2 hover:text-ink aria-[current]:bg-wash aria-[current]:text-ink md:gap-2.5 [&>svg]:size-4"
    >
      {icon}
      {children}
    </Link>
  );
}
