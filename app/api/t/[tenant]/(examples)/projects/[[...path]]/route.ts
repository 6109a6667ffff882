import { projects } from '@/server/examples/documents/models';
import { restRoutes } from '@/server/http/rest';

export const { GET, POST, PATCH, DELETE } = restRoutes(projects);
