import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  resolve: { alias: { '@': here('.'), 'server-only': here('node_modules/server-only/empty.js') } },
  test: {
    include: ['{lib,server,scripts,prisma}/**/*.test.ts'],
    typecheck: {
      enabled: true,
      include: ['{lib,server}/**/*.test-d.ts'],
      tsconfig: 'test/tsconfig.types.json',
    },
    globalSetup: 'test/start-postgres.ts',
    setupFiles: 'test/own-database.ts',
    // The default leaves a core free, which on two is half of them.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    // Only there to end a hang. No test measures speed.
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
