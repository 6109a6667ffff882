import { restRoutes } from '@/gatehouse/next';
import { cars } from '@/product/examples/fleet/models';

export const { GET, POST, PATCH, DELETE } = restRoutes(cars);
