import { readOnlyRoutes } from '@/gatehouse/next';
import { projects } from '@/test/product/guarded/models';

export const { GET } = readOnlyRoutes(projects);
