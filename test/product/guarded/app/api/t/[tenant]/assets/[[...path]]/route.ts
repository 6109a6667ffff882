import { restRoutes } from '@/gatehouse/next';
import { assets } from '@/test/product/guarded/models';

export const { GET, POST, PATCH, DELETE } = restRoutes(assets);
