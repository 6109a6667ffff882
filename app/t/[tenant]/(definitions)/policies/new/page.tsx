import type { Metadata } from 'next';
import { tenantPage } from '../../../tenant-page';
import { newPage } from '../../editing';

export const metadata: Metadata = { title: 'New policy' };

export default tenantPage(({ actor, query }) => newPage('policies', actor, query));
