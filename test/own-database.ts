import { afterAll, afterEach, inject, vi } from 'vitest';
import { disconnect } from '@/server/database/client';
import { createDatabase } from './databases';
import { NO_SETTINGS, TEST_SECRET } from './settings';

// Each test file gets a fresh copy of the migrated database.
Object.assign(process.env, NO_SETTINGS, {
  DATABASE_URL: await createDatabase(inject('migratedUrl'), 'TEMPLATE postgres'),
  AUTH_SECRET: TEST_SECRET,
});

afterEach(() => vi.useRealTimers());
afterAll(disconnect);
