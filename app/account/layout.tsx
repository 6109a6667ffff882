import { ArrowLeft, MonitorSmartphone } from 'lucide-react';
import type { ReactNode } from 'react';
import { signOut } from '@/app/actions';
import { AppShell } from '@/components/shell/app-shell';
import { NavItem } from '@/components/shell/nav-item';
import { SESSIONS_PATH } from '@/lib/auth/session';
import { pageCaller } from '@/server/http/page';

export default async function AccountLayout({
  children,
}: LayoutProps<'/account'>): Promise<ReactNode> {
  const { user } = await pageCaller();
  return (
    <AppShell
      user={user}
      area="Account"
      switcher={
        <NavItem href="/" isCurrent={false} icon={<ArrowLeft />}>
          Workspaces
        </NavItem>
      }
      navigation={
        <NavItem href={SESSIONS_PATH} isCurrent icon={<MonitorSmartphone />}>
          Sessions
        </NavItem>
      }
      signOut={signOut}
    >
      {children}
    </AppShell>
  );
}
