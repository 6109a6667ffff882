import type { Metadata } from 'next';
import { tenantPage } from '@/app/t/[tenant]/tenant-page';
import { historyPage } from '../../../history';

export const metadata: Metadata = { title: 'History of a policy' };

export default tenantPage<{ id: string }>(({ actor, params, query }) =>
  historyPage('policies', actor, decodeURIComponent(params.id), query),
);
