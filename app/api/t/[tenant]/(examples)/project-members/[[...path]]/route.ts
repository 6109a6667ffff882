import { restRoutes } from '@/gatehouse/next';
import { projectMembers } from '@/product/examples/documents/models';

export const { GET, POST, PATCH, DELETE } = restRoutes(projectMembers);
