import type { Metadata } from 'next';
import { tenantPage } from '@/app/t/[tenant]/tenant-page';
import { historyPage } from '../../../history';

export const metadata: Metadata = { title: 'History of a role' };

export default tenantPage<{ id: string }>(({ actor, params, query }) =>
  historyPage('roles', actor, decodeURIComponent(params.id), query),
);
