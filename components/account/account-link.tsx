'use client';

import { usePathname } from 'next/navigation';
import type { ComponentProps, ReactNode } from 'react';
import { NavItem } from '../shell/nav-item';

export function AccountLink(props: Omit<ComponentProps<typeof NavItem>, 'isCurrent'>): ReactNode {
  return <NavItem {...props} isCurrent={usePathname() === props.href} />;
}
