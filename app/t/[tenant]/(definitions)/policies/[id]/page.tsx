import type { Metadata } from 'next';
import { tenantPage } from '../../../tenant-page';
import { editPage } from '../../editing';

export const metadata: Metadata = { title: 'Policy' };

export default tenantPage<{ id: string }>(({ actor, params, query }) =>
  editPage('policies', actor, decodeURIComponent(params.id), query),
);
