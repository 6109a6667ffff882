import { locations } from '@/server/examples/fleet/models';
import { readOnlyRoutes } from '@/server/http/rest';

export const { GET } = readOnlyRoutes(locations);
