import { z } from 'zod';
import type { Condition, Issue, Operator, Policy, Role, Subject } from '@/lib/authz';
import { operators } from '@/lib/authz/conditions/operators';
import { ALGORITHMS } from '@/lib/authz/decision/algorithms';

// The engine checks these itself, for the sake of its messages. The compiler holds them to its types.

const names = z.array(z.string());
const effect = z.enum(['allow', 'deny']);
const gate = z.union([z.boolean(), names]).optional();

export const attributes = z.record(z.string(), z.unknown());

const condition: z.ZodType<Condition> = z
  .lazy(() =>
    z.union([
      z.object({
        field: z.string(),
        operator: z.enum(Object.keys(operators) as Operator[]),
        value: z.unknown().optional(),
      }),
      z.object({ custom: z.string() }),
      z.object({ all: z.array(condition) }),
      z.object({ any: z.array(condition) }),
      z.object({ none: z.array(condition) }),
    ]),
  )
  .meta({ id: 'Condition' });

const terms = {
  holding: names.optional(),
  conditions: condition.optional(),
  fields: z.object({ include: names.optional(), exclude: names.optional() }).optional(),
  controls: z.object({ include: gate, groupBy: gate }).optional(),
  related: z.record(z.string(), condition).optional(),
};

const described = { id: z.string(), description: z.string().optional() };
const scope = z.string().optional();
const metadata = attributes.optional();

export const role = z
  .object({
    ...{ ...described, scope, metadata },
    name: z.string().optional(),
    inherits: names.optional(),
    permissions: z.array(
      z.object({
        action: z.string(),
        resource: z.string(),
        scope,
        effect: effect.optional(),
        ...terms,
      }),
    ),
  })
  .meta({ id: 'Role' }) satisfies z.ZodType<Role>;

export const policy = z
  .object({
    ...{ ...described, scope },
    name: z.string(),
    version: z.number().optional(),
    algorithm: z.enum(ALGORITHMS),
    grants: z.boolean().optional(),
    otherwise: z.enum(['abstain', 'deny']).optional(),
    targets: z.object({ actions: names, resources: names, roles: names }).partial().optional(),
    rules: z.array(
      z.object({
        ...{ ...described, effect, metadata, ...terms },
        ...{ priority: z.number(), actions: names, resources: names },
      }),
    ),
  })
  .meta({ id: 'Policy' }) satisfies z.ZodType<Policy>;

export const scopedRoles = z.array(z.object({ role: z.string(), scope: z.string() }));

export const subject = z
  .object({
    ...{ id: z.string(), type: z.string(), roles: names, scopedRoles, attributes },
    locatedRoles: z.array(z.object({ role: z.string(), location: z.string(), scope })),
  })
  .meta({ id: 'Subject' }) satisfies z.ZodType<Subject>;

export const issue = z
  .object({
    type: z.enum(['error', 'warning']),
    ...{ code: z.string(), path: z.string(), message: z.string() },
    ...{ roleId: z.string().optional(), policyId: z.string().optional() },
  })
  .meta({ id: 'Issue' }) satisfies z.ZodType<Omit<Issue, 'code'>>;
