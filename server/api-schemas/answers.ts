import { z } from 'zod';
import type { ApiKeySummary } from '@/lib/api-keys';
import { FACTOR_KINDS, type FactorSummary } from '@/lib/auth/factors';
import type { FlowReply, Tokens } from '@/lib/auth/flow';
import type { ConnectedApp } from '@/lib/auth/oauth';
import type { DeviceSummary, SessionSummary } from '@/lib/auth/session';
import type { LinkedIdentity, Profile, PublicUser } from '@/lib/auth/user';
import type { AuditEntry } from '@/lib/console/events';
import type { ImportReport } from '@/lib/console/imports';
import type { InvitationSummary, Member } from '@/lib/tenants';
import { PROBLEM_CODES } from '../problem';
import { attributes, issue } from './definitions';

// What routes give. The compiler holds each to the type that its service returns.

const [text, flag, texts] = [z.string(), z.boolean(), z.array(z.string())];
const errors = z.record(z.string(), z.string()).optional();
const time = z.number().describe('Milliseconds since the Unix epoch');
const named = { id: text, name: text };

type Items<Item extends z.ZodType> = { items: z.ZodArray<Item> };

export function listOf<Item extends z.ZodType>(item: Item): z.ZodObject<Items<Item>> {
  return z.object({ items: z.array(item) });
}

export function pageOf<Item extends z.ZodType>(
  item: Item,
): z.ZodObject<Items<Item> & { nextCursor: z.ZodNullable<z.ZodString> }> {
  return z.object({ items: z.array(item), nextCursor: text.nullable() });
}

export const problem = z
  .object({
    title: text,
    status: z.int(),
    code: z.enum(PROBLEM_CODES),
    detail: text,
    errors,
    issues: z.array(issue).optional(),
  })
  .meta({ id: 'Problem' });

export const permissionMap = z.record(text, flag).meta({ id: 'PermissionMap' });

export const user = z
  .object({ ...named, email: text })
  .meta({ id: 'User' }) satisfies z.ZodType<PublicUser>;

export const tokens = z
  .object({ accessToken: text, accessExpiresAt: time, refreshToken: text, refreshExpiresAt: time })
  .meta({ id: 'Tokens' }) satisfies z.ZodType<Tokens>;

export const flowReply = z.discriminatedUnion('status', [
  z.object({
    status: z.literal('pending'),
    token: text,
    step: text,
    errors,
    message: text.optional(),
    data: attributes.optional(),
  }),
  z.object({
    ...{ status: z.literal('done'), redirect: text.optional(), tokens: tokens.optional() },
    device: z.object({ seen: text, trusted: text }).partial().optional(),
    notice: z.object({ code: z.literal('refresh-reuse'), message: text }).optional(),
  }),
  z.object({ status: z.literal('aborted'), reason: text }),
]) satisfies z.ZodType<FlowReply>;

const seenOn = z.object({
  ...{ id: text, device: text, address: text.nullable(), lastSeenAt: time, isCurrent: flag },
  deviceType: z.enum(['computer', 'phone', 'tablet', 'program']),
});

export const session = seenOn.extend({ createdAt: time }) satisfies z.ZodType<SessionSummary>;

export const device = seenOn.extend({
  kind: z.enum(['seen', 'trusted']),
  expiresAt: time,
}) satisfies z.ZodType<DeviceSummary>;

export const profile = z.object({
  ...user.shape,
  ...{ username: text.nullable(), phone: text.nullable(), isEmailProven: flag, createdAt: time },
}) satisfies z.ZodType<Profile>;

export const factor = z.object({
  ...{ id: text, kind: z.enum(FACTOR_KINDS), label: text, isLocked: flag },
  ...{ createdAt: time, lastUsedAt: time.nullable() },
}) satisfies z.ZodType<FactorSummary>;

export const choice = z.object({ value: text, label: text, detail: text.optional() });

export const identity = z.object({
  ...{ ...named, label: text, issuer: text, providerId: text, opensAccount: flag },
  ...{ createdAt: time, lastUsedAt: time.nullable() },
}) satisfies z.ZodType<LinkedIdentity>;

export const connectedApp = z.object({
  ...named,
  scopes: texts,
  createdAt: time,
}) satisfies z.ZodType<ConnectedApp>;

export const member = z
  .object({
    ...{ ...user.shape, attributes, externalId: text.nullable(), roles: texts },
    status: z.enum(['active', 'suspended']),
    assignments: z.array(
      z.object({ roleId: text, location: z.object(named).nullable(), endsAt: time.nullable() }),
    ),
  })
  .meta({ id: 'Member' }) satisfies z.ZodType<Member>;

export const invitation = z.object({
  ...{ id: text, email: text, roles: texts, isMailed: flag, inviter: text, expiresAt: time },
}) satisfies z.ZodType<InvitationSummary>;

export const apiKey = z.object({
  ...{ ...named, prefix: text, permissions: texts, maker: z.object(named) },
  ...{ createdAt: time, expiresAt: time, lastUsedAt: time.nullable() },
}) satisfies z.ZodType<ApiKeySummary>;

export const auditEntry = z
  .object({
    ...{ id: text, at: time, type: text, address: text.nullable(), about: text },
    ...{ actor: user.nullable(), impersonator: user.nullable(), user: user.nullable() },
    ...{ before: attributes.nullable(), after: attributes.nullable(), details: attributes },
  })
  .meta({ id: 'AuditEntry' }) satisfies z.ZodType<AuditEntry>;

export const importReport = z
  .object({
    rows: z.array(
      z.object({
        line: z.int(),
        email: text,
        detail: text,
        outcome: z.enum(['add', 'skip', 'error']),
        message: text.optional(),
      }),
    ),
    ignoredColumns: texts,
  })
  .meta({ id: 'ImportReport' }) satisfies z.ZodType<ImportReport>;
