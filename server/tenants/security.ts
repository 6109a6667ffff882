import { domainToASCII } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { FACTOR_KINDS, type FactorKind } from '@/lib/auth/factors';
import type { TenantSecurity } from '@/lib/tenant-security';
import { text } from '@/lib/text';
import type { Actor } from '../access/actor';
import { requireSecurity, securityOf } from '../access/enter';
import { recordEvent } from '../audit/events';
import { policyFor, situationOfCaller } from '../config/policy';
import { db, type Transaction } from '../database/client';
import { allowedKinds } from '../factors/factors';
import { invalid, Problem, parseInput } from '../problem';
import { requireVersion, type Seen } from '../versions';
import { keepingAnAdmin } from './last-admin';
import { changingAccess, requireFullAdmin } from './rules';

const HOURS = 'The hours must be a whole number from 1 to 8,760.';
const KINDS = `kinds must be a list of ${FACTOR_KINDS.join(', ')}.`;

const domain = text('A domain', 253)
  .trim()
  .transform((typed, context) => {
    const ascii = domainToASCII(typed.replace(/^@/, ''));
    if (z.regexes.domain.test(ascii) && !/[/?#]/.test(typed)) return ascii;
    context.addIssue(`“${typed}” is not a domain such as example.com.`);
    return z.NEVER;
  });

const request = z.strictObject({
  requiresMfa: z.boolean('requiresMfa must be true or false.'),
  kinds: z.array(z.enum(FACTOR_KINDS, KINDS), KINDS).max(FACTOR_KINDS.length, KINDS),
  acceptsTrustedDevices: z.boolean('acceptsTrustedDevices must be true or false.'),
  maxSignInHours: z.int(HOURS).min(1, HOURS).max(8760, HOURS).nullable(),
  emailDomains: z
    .array(domain, 'emailDomains must be a list.')
    .max(100, 'Give at most 100 domains.'),
});

/** `offered` are the kinds that an account here can have. */
export async function getTenantSecurity(
  actor: Actor,
): Promise<TenantSecurity & { offered: FactorKind[] }> {
  actor.require('read', 'securitySetting');
  return { ...(await securityOf(db(), actor.tenant.id)), offered: await offeredKinds(db(), actor) };
}

/** Whoever saves them must meet them, so that no slip locks them out. */
export function setTenantSecurity(
  given: Actor,
  input: unknown,
  { version }: Seen = {},
): Promise<void> {
  const check = (actor: Actor): void => actor.require('update', 'securitySetting');
  return changingAccess(given, check, async ({ actor, tx, rules }) => {
    requireFullAdmin(actor, rules, 'change security settings');
    const asked = parseInput(request, input);
    const offered = await offeredKinds(tx, actor);
    if (!asked.kinds.some((kind) => offered.includes(kind)))
      throw invalid('kinds', 'Choose at least one kind of second step that members can set up.');

    const after: TenantSecurity = {
      ...asked,
      kinds: FACTOR_KINDS.filter((kind) => asked.kinds.includes(kind)),
      emailDomains: [...new Set(asked.emailDomains)],
    };
    const [{ tenant }, before] = [actor, await securityOf(tx, actor.tenant.id)];
    if (isDeepStrictEqual(before, after)) return;
    requireVersion(version, before, 'these settings');
    await requireSecurity(tx, actor, after).catch(explainLockout);
    await keepingAnAdmin({ tx, tenant, rules }, () =>
      tx.tenant.update({ where: { id: tenant.id }, data: { security: after } }),
    );
    await recordEvent(tx, actor, 'security.changed', { before, after });
  });
}

async function offeredKinds(tx: Transaction, actor: Actor): Promise<FactorKind[]> {
  return allowedKinds(await policyFor('mfa', await situationOfCaller(actor, tx)));
}

function explainLockout(error: unknown): never {
  if (!(error instanceof Problem)) throw error;
  const cure =
    error.code === 'email_not_allowed'
      ? 'Add your own domain, or confirm your email on your profile.'
      : 'Set that up under Your account, or sign in again, and then save.';
  const needs = error.message.replace(/\.$/, '');
  throw new Problem('conflict', `These settings would lock you out: ${needs}. ${cure}`);
}
