import { z } from 'zod';
import type { Context } from '@/lib/authz';
import type { Assumed } from '@/lib/console/impact';
import { orBlank } from '@/lib/text';
import type { Actor } from '../access/actor';
import { environmentOf } from '../client';

const TIME_RULE = 'The time must be such as 2030-01-31T09:00, which is read as UTC.';
const ADDRESS_RULE = 'The address must be an IP address, such as 192.0.2.1.';

const moment = z.iso
  .datetime({ offset: true, local: true, error: TIME_RULE })
  .refine((given) => given >= '1970' && given < '9999', TIME_RULE)
  .transform((given) => new Date(/(Z|[+-]\d\d:\d\d)$/.test(given) ? given : `${given}Z`));

/** The fields by which an admin asks about another time or address than their own. */
export const circumstances = {
  at: orBlank(moment),
  address: orBlank(z.union([z.ipv4(), z.ipv6()], ADDRESS_RULE)),
};

export function assumedFor(
  { client }: Actor,
  { at, address }: { at?: Date | null; address?: string | null } = {},
): Assumed {
  return {
    at: at?.getTime() ?? Date.now(),
    address: address ?? client.address,
    userAgent: client.userAgent,
  };
}

export function contextOf(scope: string, assumed: Assumed): Context {
  return { scope, environment: { ...environmentOf(assumed), timestamp: assumed.at } };
}
