import type { Metadata } from 'next';
import { tenantPage } from '../../../tenant-page';
import { newPage } from '../../editing';

export const metadata: Metadata = { title: 'New role' };

export default tenantPage(({ actor, query }) => newPage('roles', actor, query));
