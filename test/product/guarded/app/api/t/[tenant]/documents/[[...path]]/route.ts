import { restRoutes } from '@/gatehouse/next';
import { documents } from '@/test/product/guarded/models';

export const { GET, POST, PATCH, DELETE } = restRoutes(documents, { forbidden: 'drop' });
