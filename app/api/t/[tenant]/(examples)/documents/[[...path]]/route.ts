import { restRoutes } from '@/gatehouse/next';
import { documents } from '@/product/examples/documents/models';

export const { GET, POST, PATCH, DELETE } = restRoutes(documents, { forbidden: 'drop' });
