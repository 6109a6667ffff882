'use client';

import { usePathname } from 'next/navigation';
import type { ComponentProps, ReactNode } from 'react';
import { NavItem } from '../shell/nav-item';

type Props = Omit<ComponentProps<typeof NavItem>, 'isCurrent'> & {
  /** It is also the current one for the pages below this path. */
  above?: string;
};

export function AccountLink({ above, ...props }: Props): ReactNode {
  const path = usePathname();
  return (
    <NavItem
      {...props}
      isCurrent={path === props.href || (above !== undefined && path.startsWith(`${above}/`))}
    />
  );
}
