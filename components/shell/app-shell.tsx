import { LogOut } from 'lucide-react';
import type { ReactNode } from 'react';
import { PATHS } from '@/lib/auth/paths';
import type { PublicUser } from '@/lib/auth/user';
import { Avatar } from '../ui/avatar';
import { Link } from '../ui/link';
import { SubmitButton } from '../ui/submit-button';

type Props = {
  user: PublicUser;
  /** Names the navigation. */
  area: string;
  switcher: ReactNode;
  navigation: ReactNode;
  signOut: (form: FormData) => Promise<void>;
  children: ReactNode;
};

/** A sidebar on wide screens, and a bar with tabs on narrow ones. */
export function AppShell({
  user,
  area,
  switcher,
  navigation,
  signOut,
  children,
}: Props): ReactNode {
  return (
    <div className="min-h-[calc(100dvh-var(--banner,0px))] md:grid md:grid-cols-[15.5rem_minmax(0,1fr)]">
      <header className="grid grid-cols-[minmax(0,1fr)_auto] gap-2 border-b bg-surface p-3 md:sticky md:top-[var(--banner,0px)] md:flex md:h-[calc(100dvh-var(--banner,0px))] md:flex-col md:gap-4 md:border-r md:border-b-0">
        <a
          href="#content"
          className="fixed top-3 left-3 z-50 rounded-lg bg-surface px-3 py-2.5 font-medium not-focus:sr-only"
        >
          Skip to content
        </a>
        {switcher}
        <nav
          aria-label={area}
          className="col-span-2 row-start-2 flex flex-wrap gap-0.5 max-md:[&_svg]:hidden md:flex-1 md:flex-col md:flex-nowrap md:overflow-y-auto"
        >
          {navigation}
        </nav>
        <form action={signOut} className="flex items-center gap-1 md:border-t md:pt-2">
          <Link
            href={PATHS.profile}
            title="Your account"
            className="flex min-w-0 flex-1 items-center gap-2.5 rounded-lg p-1 hover:bg-wash"
          >
            <Avatar name={user.name} of="person" />
            <span className="sr-only">Your account: </span>
            <span className="min-w-0 flex-1 *:block *:truncate max-md:sr-only">
              <span className="font-medium">{user.name}</span>
              <span className="text-muted text-xs">{user.email}</span>
            </span>
          </Link>
          <SubmitButton look="icon" icon={<LogOut />} aria-label="Sign out" title="Sign out" />
        </form>
      </header>
      <main id="content" className="mx-auto w-full max-w-5xl px-4 py-8 md:px-10 md:py-12">
        {children}
      </main>
    </div>
  );
}
