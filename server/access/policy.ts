import { compile } from '@/lib/authz';
import { catalog } from './catalog';
import { platformRoles, tenantRoles } from './roles';

/** Compiled on import, so that a mistake in a role stops the start and not some later request. */
export const authz = compile({ roles: [...tenantRoles, ...platformRoles], resources: catalog });
