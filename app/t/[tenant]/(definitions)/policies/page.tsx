import type { Metadata } from 'next';
import { tenantPage } from '../../tenant-page';
import { listPage } from '../list';

export const metadata: Metadata = { title: 'Policies' };

export default tenantPage(({ actor, query }) => listPage('policies', actor, query));
