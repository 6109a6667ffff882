import { authConfig } from '@/auth.config';
import type { Option } from '@/lib/auth/flow';
import { slugInPath } from '@/lib/tenants';
import { isStorable } from '@/lib/text';
import { db, type Transaction } from '../database/client';
import { settings } from '../settings';
import { SettingsError } from '../settings/parse';
import type { Provider } from '../settings/provider';
import { faultOfIssuer } from './addresses';
import { type KnownProvider, OF_TENANT } from './provider';
import { issuerSecrets } from './secrets';

/** Those of the whole platform. */
export function platformProviders(): Provider[] {
  return [...settings().providers, ...authConfig.providers];
}

export async function findProvider(id: string): Promise<KnownProvider | undefined> {
  if (!id.startsWith(OF_TENANT)) return platformProviders().find((one) => one.id === id);
  const row =
    isStorable(id) &&
    (await db().tenantIssuer.findUnique({
      where: { tenantId: id.slice(OF_TENANT.length) },
      include: { tenant: { select: { id: true, slug: true, name: true } } },
    }));
  if (!row) return undefined;
  const { issuer, clientId, sealed, tenant } = row;
  const clientSecret = await issuerSecrets.open(sealed);
  if (clientSecret === null)
    throw new Error(
      `The issuer of ${tenant.slug} was encrypted under a secret that has been dropped.`,
    );
  return { id, name: nameOfIssuer(tenant), issuer, clientId, clientSecret, tenant };
}

/** No tenant chooses the first words, so none can pass its issuer off as Google. */
export function nameOfIssuer({ name }: { name: string }): string {
  return `single sign-on for ${name}`;
}

/** The platform's, after that of the tenant to which the user is going. */
export async function providersOnOffer(tx: Transaction, next: string): Promise<Option[]> {
  const slug = slugInPath(next);
  const tenant = slug && (await tx.tenant.findFirst({ where: { slug, issuer: { isNot: null } } }));
  return [
    ...(tenant ? [{ value: OF_TENANT + tenant.id, label: nameOfIssuer(tenant) }] : []),
    ...platformProviders().map(({ id, name }) => ({ value: id, label: name })),
  ];
}

/** Each has its own, so that no provider can pass another's answer on. */
export function redirectUriOf(providerId: string): string {
  return `${settings().appUrl.origin}/api/auth/callback/${providerId}`;
}

export function checkProviders(): void {
  const all = platformProviders();
  for (const [index, { id, issuer, clientId, clientSecret }] of all.entries()) {
    const isFree = all.findIndex((one) => one.id === id) === index && !id.startsWith(OF_TENANT);
    const fault =
      (!(isFree && /^[a-z\d-]{1,40}$/.test(id)) &&
        'It needs an id of its own, in a-z, 0-9 and -.') ||
      (!(clientId && clientSecret) && 'It needs a clientId and a clientSecret.') ||
      faultOfIssuer(issuer);
    if (fault) throw new SettingsError(`The provider "${id}" cannot be used. ${fault}`);
  }
}
