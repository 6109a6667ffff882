import { z } from 'zod';
import { counted, line, orBlank } from '@/lib/text';
import type { Actor } from '../access/actor';
import { type Agreeing, requireAgreement } from '../agreement';
import { recordEvent } from '../audit/events';
import { requireInPerson } from '../caller';
import { db, type Transaction } from '../database/client';
import { invalid, parseInput } from '../problem';
import { countSubmission } from '../rate-limits/attempts';
import { changingAccess, requireFullAdmin, rulesOf } from '../tenants/rules';
import { requireVersion, type Seen } from '../versions';
import { ForbiddenAddress, faultOfIssuer, publicAddressesOf } from './addresses';
import { discover } from './discovery';
import { type KnownProvider, OF_TENANT } from './provider';
import { redirectUriOf } from './providers';
import { issuerSecrets } from './secrets';
import { isKeptPublic, Unreachable } from './transport';

type Issuer = { issuer: string; clientId: string };

const WHAT = 'change single sign-on';

const MISNAMED =
  'Its /.well-known/openid-configuration is missing, incomplete, or names another issuer. Check the address.';

const request = z.strictObject({
  issuer: line('Issuer', 500),
  clientId: line('Client id', 500),
  clientSecret: orBlank(line('Client secret', 1000)),
});

/** Never with its secret. */
export async function getTenantIssuer(
  actor: Actor,
): Promise<{ saved: Issuer | null; redirectUri: string }> {
  actor.require('read', 'securitySetting');
  const redirectUri = redirectUriOf(OF_TENANT + actor.tenant.id);
  return { saved: await issuerOf(db(), actor), redirectUri };
}

/** Whoever runs the issuer can sign in here as any member who has linked it, so it takes a full admin. */
export async function setTenantIssuer(
  given: Actor,
  input: unknown,
  terms: Seen & Agreeing = {},
): Promise<void> {
  requireKeeper(given);
  requireFullAdmin(given, await rulesOf(db(), given.tenant), WHAT);
  const { issuer: typed, clientId, clientSecret } = parseInput(request, input);
  const fault = faultOfIssuer(typed);
  if (fault) throw invalid('issuer', fault);
  await countSubmission(given.client);
  // Outside the transaction, which must not wait for someone else's server.
  const issuer = await answeringIssuer({
    id: '',
    name: '',
    issuer: typed,
    clientId,
    clientSecret: 'unused',
    tenant: given.tenant,
  });

  await changingAccess(given, requireKeeper, async ({ actor, tx, rules }) => {
    requireFullAdmin(actor, rules, WHAT);
    await saveIssuer(tx, actor, { issuer, clientId, clientSecret }, terms);
  });
}

async function saveIssuer(
  tx: Transaction,
  actor: Actor,
  { issuer, clientId, clientSecret }: z.infer<typeof request>,
  terms: Seen & Agreeing,
): Promise<void> {
  const [where, before] = [{ tenantId: actor.tenant.id }, await issuerOf(tx, actor)];
  requireVersion(terms.version, before, 'single sign-on');
  const isSame = before !== null && new URL(before.issuer).href === new URL(issuer).href;
  // A sign-in that is under way looks for the issuer as it was spelt.
  const after = { issuer: isSame ? before.issuer : issuer, clientId };
  const links = isSame ? 0 : await tx.identity.count({ where });
  if (links > 0) {
    const cost = `This is another issuer than ${before?.issuer}. Saving it unlinks ${counted(links, 'account')} and ends the sessions that began there. Each member then has to link the new one. To go on, also enter the client secret.`;
    requireAgreement(terms, issuer, cost);
  }
  // Or the saved secret could be sent to another server, and read there.
  if (!clientSecret && !(isSame && before.clientId === clientId))
    throw invalid('clientSecret', 'Client secret is required for a new issuer or client.');
  if (!clientSecret) return;

  // Its identities go with it, and their sessions with them.
  if (!isSame) await tx.tenantIssuer.deleteMany({ where });
  const data = { ...after, sealed: await issuerSecrets.seal(clientSecret) };
  await tx.tenantIssuer.upsert({ where, create: { ...where, ...data }, update: data });
  await recordEvent(tx, actor, 'issuer.changed', { before, after, isSecretNew: true });
}

/** Every session that it began ends at once. */
export function removeTenantIssuer(given: Actor, { version }: Seen = {}): Promise<void> {
  return changingAccess(given, requireKeeper, async ({ actor, tx, rules }) => {
    requireFullAdmin(actor, rules, WHAT);
    const before = await issuerOf(tx, actor);
    if (!before) return;
    requireVersion(version, before, 'single sign-on');
    await tx.tenantIssuer.deleteMany({ where: { tenantId: actor.tenant.id } });
    await recordEvent(tx, actor, 'issuer.changed', { before, after: null });
  });
}

function requireKeeper(actor: Actor): void {
  actor.require('update', 'securitySetting');
  requireInPerson(actor);
}

function issuerOf(tx: Transaction, { tenant }: Actor): Promise<Issuer | null> {
  return tx.tenantIssuer.findUnique({
    where: { tenantId: tenant.id },
    select: { issuer: true, clientId: true },
  });
}

/** The issuer as it names itself, which may be with a slash more or less at the end of its path. */
async function answeringIssuer(provider: KnownProvider): Promise<string> {
  const { issuer } = provider;
  const respelt = issuer.endsWith('/') ? issuer.replace(/\/+$/, '') : `${issuer}/`;
  const fault = await faultOfAnswer(provider);
  if (!fault) return issuer;
  if (fault === MISNAMED && !(await faultOfAnswer({ ...provider, issuer: respelt })))
    return respelt;
  throw invalid('issuer', fault);
}

/** So that a mistake shows now. Each later request is checked as it is made. */
async function faultOfAnswer(provider: KnownProvider): Promise<string | undefined> {
  try {
    const metadata = (await discover(provider)).serverMetadata();
    const {
      authorization_endpoint,
      token_endpoint = '',
      jwks_uri = '',
      userinfo_endpoint,
    } = metadata;
    const hosts = [authorization_endpoint, token_endpoint, jwks_uri, userinfo_endpoint].flatMap(
      (url) => (url === undefined ? [] : new URL(url).hostname),
    );
    if (isKeptPublic(provider)) for (const host of new Set(hosts)) await publicAddressesOf(host);
    return undefined;
  } catch (error) {
    if (error instanceof ForbiddenAddress) return `That issuer cannot be used. ${error.message}`;
    return error instanceof Unreachable
      ? 'That issuer does not answer. Check the address.'
      : MISNAMED;
  }
}
