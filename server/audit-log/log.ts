import { z } from 'zod';
import type { PublicUser } from '@/lib/auth/user';
import { indexBy, own } from '@/lib/collections';
import { nameOf } from '@/lib/console/drafts';
import { type AuditEntry, SESSION_ENDS } from '@/lib/console/events';
import { isoDay } from '@/lib/iso-day';
import { type Page, pageQuery, toPage } from '@/lib/paging';
import { capitalized, inWords, orBlank, text } from '@/lib/text';
import { DAY_MS } from '@/lib/time';
import { Actor } from '../access/actor';
import { engine } from '../access/engine';
import { requireOnAccount } from '../access/own-account';
import type { Visitor } from '../caller';
import { labelsOf } from '../console/labels';
import { db } from '../database/client';
import type { AuditEvent } from '../database/generated/client';
import { parseInput } from '../problem';
import { eventGroups, eventNames } from './event-names';
import { findEvents } from './find';

/** An `Actor` reads their tenant's log, and anyone else the platform's, of what is in no tenant. */
export type Reader = Actor | Visitor;

type Details = Record<string, unknown>;

const EVENTS = [...eventGroups.keys(), ...Object.keys(eventNames)];

export const auditFilter = z.object({
  event: orBlank(
    z.enum(EVENTS, 'event must be a type such as role.saved, or a group such as Denials.'),
  ),
  user: orBlank(text('user', 200)),
  from: orBlank(isoDay),
  to: orBlank(isoDay),
});

/** Newest first. */
export async function listEvents(reader: Reader, query: unknown): Promise<Page<AuditEntry>> {
  await requireReader(reader);
  const { cursor, limit, ...filter } = parseInput(auditFilter.extend(pageQuery.shape), query);
  return readEvents(reader, filter, cursor, limit);
}

export async function requireReader(reader: Reader): Promise<void> {
  if (reader instanceof Actor) reader.require('read', 'auditLog');
  else await requireOnAccount(reader, 'operate');
}

/** It checks no permission; its callers do. */
export async function readEvents(
  reader: Reader,
  { event, user, from, to }: z.infer<typeof auditFilter>,
  cursor: string | undefined,
  limit: number,
): Promise<Page<AuditEntry>> {
  const group = eventGroups.get(event ?? '');
  const rows = await findEvents(
    {
      tenantId: reader instanceof Actor ? reader.tenant.id : null,
      types: group ? Object.keys(group) : event ? [event] : undefined,
      user: user ?? undefined,
      fromId: from ? firstIdAt(from.getTime()) : undefined,
      beforeIds: [to && firstIdAt(to.getTime() + DAY_MS), cursor].flatMap((id) => id || []),
    },
    limit + 1,
  );
  const { items, nextCursor } = toPage(rows, limit);
  return { items: await describe(reader, items), nextCursor };
}

/** Ids begin with their time, so the index that pages the log also finds a day in it. */
function firstIdAt(time: number): string {
  const digits = Math.max(0, time).toString(16).padStart(12, '0');
  return `${digits.slice(0, 8)}-${digits.slice(8)}-0000-0000-000000000000`;
}

/** The log keeps ids. Names are read now, so a deleted account's name is gone from it too. */
async function describe(reader: Reader, events: readonly AuditEvent[]): Promise<AuditEntry[]> {
  const rows = events.map((event) => ({ ...event, details: event.details as Details }));
  const ids = rows.flatMap(({ actorId, impersonatorId, details }) => [
    actorId,
    impersonatorId,
    details.userId,
  ]);
  const users = await db().user.findMany({
    where: { id: { in: [...new Set(ids.filter((id) => typeof id === 'string'))] } },
    select: { id: true, email: true, name: true },
  });
  const byId = new Map(users.map((user) => [user.id, user]));
  const person = (id: unknown): PublicUser | null =>
    typeof id === 'string' ? (byId.get(id) ?? { id, email: '', name: 'A deleted user' }) : null;
  const about = await subjectsOf(
    reader,
    rows.map(({ details }) => details),
  );

  return rows.map(({ id, type, actorId, impersonatorId, address, createdAt, details: all }) => {
    const {
      before = null,
      after = null,
      ...details
    } = all as Details & Partial<Pick<AuditEntry, 'before' | 'after'>>;
    return {
      ...{
        id,
        type,
        address,
        before,
        after,
        details,
        at: createdAt.getTime(),
        about: about(details),
      },
      ...{
        actor: person(actorId),
        impersonator: person(impersonatorId),
        user: person(details.userId),
      },
    };
  });
}

async function subjectsOf(
  reader: Reader,
  all: readonly Details[],
): Promise<(details: Details) => string> {
  const actor = reader instanceof Actor ? reader : undefined;
  const { roles } = await engine.admin.viewDefinitions({ scope: actor?.tenant.slug });
  const named = all.flatMap(({ resource, recordId, location }) => [
    ...(typeof recordId === 'string' ? [{ type: String(resource), id: recordId }] : []),
    ...(typeof location === 'string' ? [{ type: 'location', id: location }] : []),
  ]);
  const labels = new Map<string, Map<string, string>>();
  for (const [type, same] of actor ? indexBy(named, (one) => [one.type]) : [])
    if (actor)
      labels.set(type, await labelsOf(actor, type, [...new Set(same.map(({ id }) => id))]));
  const labelOf = (type: unknown, id: unknown): string | undefined =>
    labels.get(String(type))?.get(String(id));

  return ({ resource, recordId, roleId, location, name, email, reason, slug }) => {
    if (recordId) return labelOf(resource, recordId) ?? capitalized(inWords(String(resource)));
    const why = own(SESSION_ENDS, String(reason)) ?? reason;
    if (!roleId) return String(name ?? email ?? why ?? slug ?? '');
    const role = roles.find(({ id }) => id === roleId);
    const where = location ? ` at ${labelOf('location', location) ?? 'a location'}` : '';
    return `${role ? nameOf(role) : roleId}${where}`;
  };
}
