import { singleton } from '../singleton';
import { type GivenSettings, parseSettings, SettingsError } from './parse';

/** The first makes new things. The others, which it replaced, still open what they made. */
export type Ring<Key> = readonly [Key, ...Key[]];

export type Settings = GivenSettings & { databaseUrl: string; authSecrets: Ring<string> };

/** Read once. In local mode the launcher has filled in the database and the secret by then. */
export const settings = singleton('settings', (): Settings => {
  const given = parseSettings(process.env);
  const { databaseUrl, authSecret, previousAuthSecret } = given;
  if (!databaseUrl || !authSecret) {
    throw new SettingsError('DATABASE_URL and AUTH_SECRET are unset. Start with `npm start`.');
  }
  const previous = previousAuthSecret ? [previousAuthSecret] : [];
  return { ...given, databaseUrl, authSecrets: [authSecret, ...previous] };
});

/** Each path as a whole address. They go by `APP_URL`, never by a request's `Host`. */
export function addressesOf(paths: Readonly<Record<string, string>>): Record<string, string> {
  const { origin } = settings().appUrl;
  return Object.fromEntries(Object.entries(paths).map(([name, path]) => [name, origin + path]));
}
