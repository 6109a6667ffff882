import { SETTING_NAMES } from '@/server/settings/parse';

/** Blank, not absent, so that neither the shell nor a .env file can point a test at real data. */
export const NO_SETTINGS = Object.fromEntries(SETTING_NAMES.map((name) => [name, '']));

export const TEST_SECRET = 'a secret that only the tests ever use';
