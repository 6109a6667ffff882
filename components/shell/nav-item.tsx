import type { ReactNode } from 'react';
import { Link } from '../ui/link';

type Props = { href: string; isCurrent: boolean; icon: ReactNode; children: ReactNode };

export function NavItem({ href, isCurrent, icon, children }: Props): ReactNode {
  return (
    <Link
      href={href}
      aria-current={isCurrent ? 'page' : undefined}
      className="flex h-9 shrink-0 items-center gap-2 rounded-lg px-2.5 font-medium text-muted -outline-offset-2 hover:text-ink aria-[current]:bg-wash aria-[current]:text-ink md:gap-2.5 [&>svg]:size-4"
    >
      {icon}
      {children}
    </Link>
  );
}
