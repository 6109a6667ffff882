'use client';

import type { ReactNode } from 'react';
import { Failed, type Failure } from '@/components/shell/failed';
import { Standalone } from '@/components/shell/standalone';

export default function ErrorPage(failure: Failure): ReactNode {
  return (
    <Standalone>
      <Failed {...failure} />
    </Standalone>
  );
}
