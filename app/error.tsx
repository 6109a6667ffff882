'use client';

import type { ReactNode } from 'react';
import { Failed } from '@/components/shell/failed';
import { Standalone } from '@/components/shell/standalone';

export default function ErrorPage({ retry }: { retry: () => void }): ReactNode {
  return (
    <Standalone>
      <Failed retry={retry} />
    </Standalone>
  );
}
