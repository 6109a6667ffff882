import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { ImpersonationBanner } from '@/components/shell/impersonation-banner';
import { sessionOfPage } from '@/server/http/page';
import { FlowNews } from './flow-news';
import { stopImpersonating } from './platform/users/actions';
import './globals.css';

export const metadata: Metadata = {
  title: { default: 'Gatehouse', template: '%s · Gatehouse' },
};

export default async function RootLayout({
  children,
}: {
  children: ReactNode;
}): Promise<ReactNode> {
  const caller = await sessionOfPage();
  return (
    <html lang="en">
      <body>
        {caller?.impersonator && (
          <ImpersonationBanner
            user={caller.user}
            operator={caller.impersonator.name}
            until={caller.impersonator.until}
            remainingMs={caller.impersonator.until - Date.now()}
            stop={stopImpersonating}
          />
        )}
        <FlowNews />
        {children}
      </body>
    </html>
  );
}
