export type { Access } from './access';
export { type Authz, compile } from './compile';
export { FilterError, type Issue, ValidationError } from './errors';
export type { Filter, Plan } from './filters/plan';
export { type PrismaWhere, toPrismaWhere } from './filters/prisma';
export { coversAction, coversResource } from './patterns';
export {
  isPermitted,
  type PermissionCheck,
  type PermissionMap,
  permissionKey,
} from './permission-map';
export type * from './types';
