import { requireOnAccount } from '../access/own-account';
import { listDevices } from '../accounts/devices';
import { listSessions } from '../accounts/sessions';
import { recordEvent } from '../audit/events';
import type { Caller } from '../caller';
import { db } from '../database/client';
import { inIndexOrder } from '../index-order';
import { countSubmission } from '../rate-limits/attempts';
import { getProfile, getSecurity } from './profile';

const MAX_RECORDS = 10_000;

/** All that is kept about the caller as a person, by listed fields. What they wrote belongs to its tenant. */
export async function exportAccount(caller: Caller): Promise<object> {
  await requireOnAccount(caller, 'export');
  await countSubmission(caller.client);
  await recordEvent(db(), caller, 'account.exported', {});

  const [userId, latest] = [
    caller.user.id,
    { orderBy: { id: 'desc' }, take: MAX_RECORDS } as const,
  ];
  const tenant = { select: { slug: true, name: true } };
  const { changes: _changes, ...security } = await getSecurity(caller);
  const kept = await db().user.findUniqueOrThrow({
    where: { id: userId },
    select: {
      attributes: true,
      lastVisit: true,
      platformRoles: { select: { roleId: true } },
      memberships: {
        select: {
          tenant,
          status: true,
          attributes: true,
          createdAt: true,
          assignments: { select: { roleId: true, location: true, endsAt: true }, ...latest },
        },
      },
      identities: { omit: { id: true, userId: true }, ...latest },
      grants: {
        select: { app: { select: { name: true } }, scopes: true, createdAt: true },
        ...latest,
      },
      consents: { omit: { id: true, userId: true }, ...latest },
      apiKeys: {
        select: {
          tenant,
          name: true,
          prefix: true,
          permissions: true,
          createdAt: true,
          expiresAt: true,
        },
        ...latest,
      },
    },
  });
  return {
    profile: await getProfile(caller),
    ...kept,
    ...security,
    devices: await listDevices(caller),
    sessions: (await listSessions(caller)).items,
    // Without their details, which may be about other people.
    events: await db().auditEvent.findMany({
      ...(await inIndexOrder('auditEvent', { actorId: userId }, 'desc')),
      select: { type: true, address: true, createdAt: true },
      take: MAX_RECORDS,
    }),
  };
}
