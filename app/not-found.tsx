import type { ReactNode } from 'react';
import { Missing } from '@/components/shell/missing';
import { Standalone } from '@/components/shell/standalone';

export default function NotFound(): ReactNode {
  return (
    <Standalone>
      <Missing home="/" />
    </Standalone>
  );
}
