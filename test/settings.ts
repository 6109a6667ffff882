export { NO_SETTINGS } from '@/server/settings/parse';

export const TEST_SECRET = 'a secret that only the tests ever use';
