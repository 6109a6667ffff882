import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { ImpersonationBanner } from '@/components/shell/impersonation-banner';
import { LayoutFor } from '@/components/ui/made-for';
import { callerTag } from '@/lib/forms';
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
  const tag = caller ? callerTag(caller) : undefined;
  return (
    <html lang="en">
      <body data-caller={tag}>
        {/* Its Stop is safe for whoever presses it, so it is tied to no caller. */}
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
        <LayoutFor caller={tag}>{children}</LayoutFor>
      </body>
    </html>
  );
}
