import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { Standalone } from '@/components/shell/standalone';
import { firstOfEach } from '@/server/http/page';
import { Flow } from '../flow';

export const metadata: Metadata = { title: 'Invitation' };

export default async function Invite({ searchParams }: PageProps<'/invite'>): Promise<ReactNode> {
  const { link = '', choice } = firstOfEach(await searchParams);
  return (
    <Standalone>
      <Flow name="invite" query={{ link, choice }} />
    </Standalone>
  );
}
