'use server';

import { refresh } from 'next/cache';
import { KIND_FIELD } from '@/lib/console/security';
import { ticked } from '@/lib/forms';
import { tenantAction } from '@/server/http/action';
import { setTenantSecurity } from '@/server/tenants/security';

export const saveSecurity = tenantAction(async (actor, fields) => {
  await setTenantSecurity(actor, {
    requiresMfa: 'requiresMfa' in fields,
    kinds: ticked(fields, KIND_FIELD),
    acceptsTrustedDevices: 'acceptsTrustedDevices' in fields,
    maxSignInHours: fields.maxSignInHours ? Number(fields.maxSignInHours) : null,
    emailDomains: fields.emailDomains?.split(/[\s,;]+/).filter(Boolean) ?? [],
  });
  refresh();
  return { done: 'Saved. They count from everyone’s next request.' };
});
