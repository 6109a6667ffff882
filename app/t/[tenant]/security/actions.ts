'use server';

import { refresh } from 'next/cache';
import { AGREE_FIELD } from '@/lib/agreement';
import { ticked } from '@/lib/forms';
import { KIND_FIELD } from '@/lib/tenant-security';
import { removeTenantIssuer, setTenantIssuer } from '@/server/federation/tenant-issuer';
import { tenantAction } from '@/server/http/action';
import { setTenantSecurity } from '@/server/tenants/security';

export const saveSecurity = tenantAction(async (actor, fields, seen) => {
  await setTenantSecurity(
    actor,
    {
      requiresMfa: 'requiresMfa' in fields,
      kinds: ticked(fields, KIND_FIELD),
      acceptsTrustedDevices: 'acceptsTrustedDevices' in fields,
      maxSignInHours: fields.maxSignInHours ? Number(fields.maxSignInHours) : null,
      emailDomains: fields.emailDomains?.split(/[\s,;]+/).filter(Boolean) ?? [],
    },
    seen,
  );
  refresh();
  return { done: 'Saved. They count from everyone’s next request.' };
});

export const saveIssuer = tenantAction(
  async (actor, { issuer, clientId, clientSecret, ...rest }, seen) => {
    await setTenantIssuer(
      actor,
      { issuer, clientId, clientSecret },
      { ...seen, agreed: ticked(rest, AGREE_FIELD) },
    );
    refresh();
    return { done: 'Saved. The sign-in page now offers it to those who open this workspace.' };
  },
);

export const removeIssuer = tenantAction(async (actor, _fields, seen) => {
  await removeTenantIssuer(actor, seen);
  refresh();
});
