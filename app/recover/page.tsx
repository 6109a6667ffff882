import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { Standalone } from '@/components/shell/standalone';
import { firstOfEach } from '@/server/http/page';
import { Flow } from '../flow';

export const metadata: Metadata = { title: 'Reset your password' };

export default async function Recover({ searchParams }: PageProps<'/recover'>): Promise<ReactNode> {
  const { next, link } = firstOfEach(await searchParams);
  return (
    <Standalone>
      <Flow name="recovery" query={{ next, link }} />
    </Standalone>
  );
}
