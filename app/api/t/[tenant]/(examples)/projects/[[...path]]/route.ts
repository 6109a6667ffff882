import { restRoutes } from '@/gatehouse/next';
import { projects } from '@/product/examples/documents/models';

export const { GET, POST, PATCH, DELETE } = restRoutes(projects);
