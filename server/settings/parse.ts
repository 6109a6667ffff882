import ipaddr from 'ipaddr.js';
import { z } from 'zod';
import { PASSWORD_LENGTH } from '@/lib/auth/password-rules';
import { LOG_LEVELS, type LogLevel } from '../log';
import type { Provider } from './provider';
import { halfSet, providerSettings, providersFrom } from './providers';

export type Environment = Readonly<Record<string, string | undefined>>;

export type AddressRange = ReturnType<typeof ipaddr.parseCIDR>;

const STORE_NAMES = ['prisma', 'redis', 'memory', 'jwt', 'encrypted'] as const;

export type StoreName = (typeof STORE_NAMES)[number];

/** Where messages are handed over, and whom they come from. */
export type Service = { url: URL; from: string };

/** Requests a minute that one instance takes from each. 0 is no limit. */
export type RequestLimits = { user: number; key: number; tenant: number };

export type GivenSettings = {
  mode: 'local' | 'production';
  port: number;
  /** In production, in place of every address. */
  listenAddress: string | undefined;
  appUrl: URL;
  logLevel: LogLevel;
  metricsKey: string | undefined;
  dataDir: string;
  trustedProxies: AddressRange[];
  /** The headers in which a trusted proxy gives the latitude and the longitude. */
  locationHeaders: string[];
  smtp: Service | undefined;
  sms: Service | undefined;
  databaseUrl: string | undefined;
  redisUrl: string | undefined;
  credentialStore: StoreName;
  authSecret: string | undefined;
  previousAuthSecret: string | undefined;
  demoPassword: string | undefined;
  providers: Provider[];
  requestLimits: RequestLimits;
};

export class SettingsError extends Error {
  override readonly name = 'SettingsError';
}

const PORT = 'must be a whole number from 1 to 65535, such as 3000';
const APP_URL = 'must be an http or https address with no path, such as https://app.example.com';
const DATABASE_URL = 'must look like postgresql://user:password@host:5432/database';
const REDIS_URL = 'must look like redis://user:password@host:6379/0, or rediss:// for TLS';
const AUTH_SECRET = 'must be 32 to 1024 random characters; `openssl rand -hex 32` makes one';
const DEMO_PASSWORD = `must be at most ${PASSWORD_LENGTH.max} characters`;
const PROXIES = 'must list addresses or ranges with commas, such as 127.0.0.1,10.0.0.0/8';

const MAIL_FROM = 'must look like Name <name@example.com>, or be an address';
const SMS_URL =
  'must be the https address of a Messages resource, with its user and password in it';
const SMS_FROM = 'must be a number, a sender name or a messaging service id';
const LOCATION = 'must name the latitude header and then the longitude header, with a comma';

const secret = z.string().min(32, AUTH_SECRET).max(1024, AUTH_SECRET).optional();

const RATE = 'must be a whole number of requests a minute, or 0 for no limit';

const rate = (usual: number): z.ZodType<number> =>
  z
    .string()
    .regex(/^\d{1,9}$/, RATE)
    .transform(Number)
    .default(usual);

const schema = z.object({
  ...providerSettings.shape,
  PORT: z
    .string()
    .refine((port) => /^\d+$/.test(port) && Number(port) >= 1 && Number(port) <= 65535, PORT)
    .default('3000'),
  LISTEN_ADDRESS: z.union([z.ipv4(), z.ipv6()], 'must be an IP address of this machine').optional(),
  REQUIRE_PRODUCTION: z.stringbool('must be true or false').optional(),
  LOG_LEVEL: z.enum(LOG_LEVELS, `must be one of ${LOG_LEVELS.join(', ')}`).optional(),
  METRICS_KEY: secret,
  RATE_LIMIT_USER: rate(6000),
  RATE_LIMIT_KEY: rate(12_000),
  RATE_LIMIT_TENANT: rate(30_000),
  APP_URL: url(/^https?:$/, APP_URL)
    .refine(({ href, origin }) => href === `${origin}/`, APP_URL)
    .optional(),
  DATA_DIR: z.string().default('.data'),
  DATABASE_URL: url(/^postgres(ql)?:$/, DATABASE_URL)
    // Prisma's migrations obey `schema` and the driver does not, so they would use different tables.
    .refine(
      ({ searchParams }) => (searchParams.get('schema') ?? 'public') === 'public',
      'must use the public schema; remove its schema parameter',
    )
    .optional(),
  SMTP_URL: url(/^smtps?:$/, 'must look like smtps://user:password@host:465').optional(),
  MAIL_FROM: z
    .string()
    .max(300, MAIL_FROM)
    .regex(/^([^<>\r\n]*<[^\s<>@]+@[^\s<>@]+>|[^\s<>@]+@[^\s<>@]+)$/, MAIL_FROM)
    .optional(),
  SMS_URL: url(/^https?:$/, SMS_URL)
    .refine(
      ({ protocol, hostname, password }) =>
        password !== '' && (protocol === 'https:' || isLoopbackName(hostname)),
      SMS_URL,
    )
    .optional(),
  SMS_FROM: z
    .string()
    .regex(/^\+?[\w ]{1,34}$/, SMS_FROM)
    .optional(),
  LOCATION_HEADERS: z
    .string()
    .regex(/^[\w-]{1,100}, *[\w-]{1,100}$/, LOCATION)
    .optional(),
  REDIS_URL: url(/^rediss?:$/, REDIS_URL)
    .refine(({ hostname, pathname }) => hostname !== '' && /^\/?\d*$/.test(pathname), REDIS_URL)
    .optional(),
  CREDENTIAL_STORE: z.enum(STORE_NAMES, `must be one of ${STORE_NAMES.join(', ')}`).optional(),
  AUTH_SECRET: secret,
  PREVIOUS_AUTH_SECRET: secret,
  DEMO_PASSWORD: z.string().max(PASSWORD_LENGTH.max, DEMO_PASSWORD).optional(),
  TRUSTED_PROXIES: z
    .string()
    .transform((list) => list.split(',').map((entry) => entry.trim()))
    .refine((entries) => entries.every(isRange), PROXIES)
    .optional(),
});

const SETTING_NAMES = Object.keys(schema.shape);

/** Blank, not absent, so that neither the shell nor a .env file can point a scratch run at real data. */
export const NO_SETTINGS: Record<string, string> = Object.fromEntries(
  SETTING_NAMES.map((name) => [name, '']),
);

const NEEDED_IN_PRODUCTION = ['DATABASE_URL', 'AUTH_SECRET', 'SMTP_URL'] as const;

/** An empty variable counts as unset. Messages never repeat a value, which may be a secret. */
export function parseSettings(environment: Environment): GivenSettings {
  const given = SETTING_NAMES.map((name) => [name, environment[name]?.trim() || undefined]);
  const { data, error } = schema.safeParse(Object.fromEntries(given));
  if (error) {
    const faults = error.issues.map(({ path, message }) => `${path.join('.')} ${message}.`);
    throw new SettingsError(faults.join(' '));
  }

  const appUrl = data.APP_URL ?? new URL(`http://localhost:${data.PORT}`);
  const mode = isLoopbackName(appUrl.hostname) ? 'local' : 'production';
  if (mode === 'local' && data.REQUIRE_PRODUCTION) {
    throw new SettingsError(
      'REQUIRE_PRODUCTION is set, so set APP_URL to the public address, which is not localhost.',
    );
  }
  const missing = mode === 'local' ? [] : NEEDED_IN_PRODUCTION.filter((name) => !data[name]);
  if (missing.length > 0) {
    throw new SettingsError(
      `APP_URL is not a localhost address, so this is production: set ${missing.join(', ')}.`,
    );
  }

  if (data.SMS_URL && !data.SMS_FROM) throw new SettingsError('SMS_URL is set, so set SMS_FROM.');
  if (data.LOCATION_HEADERS && !data.TRUSTED_PROXIES) {
    throw new SettingsError(
      'LOCATION_HEADERS is read only from a trusted proxy, so set TRUSTED_PROXIES.',
    );
  }

  const unfinished = halfSet(data);
  if (unfinished.length > 0) throw new SettingsError(unfinished.join(' '));

  const mailFrom = data.MAIL_FROM ?? `no-reply@${appUrl.hostname}`;
  return {
    mode,
    port: Number(data.PORT),
    listenAddress: mode === 'production' ? data.LISTEN_ADDRESS : undefined,
    appUrl,
    logLevel: data.LOG_LEVEL ?? (mode === 'local' ? 'warn' : 'info'),
    metricsKey: data.METRICS_KEY,
    dataDir: data.DATA_DIR,
    trustedProxies: (data.TRUSTED_PROXIES ?? []).map(toRange),
    locationHeaders: data.LOCATION_HEADERS?.toLowerCase().split(/, */) ?? [],
    smtp: data.SMTP_URL && { url: data.SMTP_URL, from: mailFrom },
    sms: data.SMS_URL && { url: data.SMS_URL, from: data.SMS_FROM ?? '' },
    databaseUrl: data.DATABASE_URL?.href,
    redisUrl: data.REDIS_URL?.href,
    credentialStore: chooseStore(data, mode),
    authSecret: data.AUTH_SECRET,
    previousAuthSecret: data.PREVIOUS_AUTH_SECRET,
    demoPassword: data.DEMO_PASSWORD,
    providers: providersFrom(data),
    requestLimits: {
      user: data.RATE_LIMIT_USER,
      key: data.RATE_LIMIT_KEY,
      tenant: data.RATE_LIMIT_TENANT,
    },
  };
}

function chooseStore(
  { CREDENTIAL_STORE: chosen, REDIS_URL: redis }: z.infer<typeof schema>,
  mode: GivenSettings['mode'],
): StoreName {
  if (chosen === 'redis' && !redis) {
    throw new SettingsError('CREDENTIAL_STORE is redis, so set REDIS_URL.');
  }
  if (chosen === 'memory' && mode === 'production') {
    throw new SettingsError(
      'CREDENTIAL_STORE must not be memory in production: no other instance would see a revocation.',
    );
  }
  return chosen ?? (redis ? 'redis' : 'prisma');
}

export function isLoopbackName(hostname: string): boolean {
  return /^((.+\.)?localhost|127\.0\.0\.1|\[::1\])$/.test(hostname);
}

function url(protocol: RegExp, rule: string): z.ZodType<URL, string> {
  return z
    .string()
    .refine((value) => URL.canParse(value) && protocol.test(new URL(value).protocol), rule)
    .transform((value) => new URL(value));
}

// ipaddr.js would also read "2" as 0.0.0.2, hiding that someone meant a number of hops.
function isRange(entry: string): boolean {
  return z.union([z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6()]).safeParse(entry).success;
}

function toRange(entry: string): AddressRange {
  if (entry.includes('/')) return ipaddr.parseCIDR(entry);
  const address = ipaddr.process(entry);
  return [address, address.kind() === 'ipv4' ? 32 : 128];
}
