import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { ImpersonationBanner } from '@/components/shell/impersonation-banner';
import { BrandProvider } from '@/components/ui/brand';
import { LayoutFor } from '@/components/ui/made-for';
import { colorVariables } from '@/lib/brand';
import { callerTag } from '@/lib/forms';
import { sessionOfPage } from '@/server/http/page';
import { product } from '@/server/product/definition';
import { FlowNews } from './flow-news';
import { stopImpersonating } from './platform/users/actions';
import './globals.css';

export const metadata: Metadata = {
  title: { default: product.name, template: `%s · ${product.name}` },
  icons: product.logo,
};

export default async function RootLayout({
  children,
}: {
  children: ReactNode;
}): Promise<ReactNode> {
  const caller = await sessionOfPage();
  const tag = caller ? callerTag(caller) : undefined;
  return (
    <html lang="en" style={colorVariables(product.colors)}>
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
        <BrandProvider name={product.name} logo={product.logo}>
          <LayoutFor caller={tag}>{children}</LayoutFor>
        </BrandProvider>
      </body>
    </html>
  );
}
