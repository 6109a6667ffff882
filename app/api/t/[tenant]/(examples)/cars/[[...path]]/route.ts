import { cars } from '@/server/examples/fleet/models';
import { restRoutes } from '@/server/http/rest';

export const { GET, POST, PATCH, DELETE } = restRoutes(cars);
