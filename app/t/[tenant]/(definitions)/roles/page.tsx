import type { Metadata } from 'next';
import { tenantPage } from '../../tenant-page';
import { listPage } from '../list';

export const metadata: Metadata = { title: 'Roles' };

export default tenantPage(({ actor, query }) => listPage('roles', actor, query));
