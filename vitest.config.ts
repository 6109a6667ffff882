import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';
import { REAL_PRODUCT, type Suite, testsOf } from './test/setup/suites.ts';
import { fixtureProduct } from './test/setup/swaps.ts';
import { transformCache } from './test/setup/transform-cache.ts';

type Options = TestProjectInlineConfiguration['test'];

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

const alias = {
  '@': here('.'),
  'server-only': here('node_modules/server-only/empty.js'),
  'next/headers': here('test/next/headers.ts'),
  'next/cache': here('test/next/cache.ts'),
};

const FOR_FIXTURE = {
  plugins: [fixtureProduct()],
  resolve: { alias: { ...alias, '@node-rs/argon2': here('test/setup/argon2.ts') } },
};

const experimental = { fsModuleCache: true, fsModuleCachePath: transformCache() };

const OWN_PROCESS: Options = { setupFiles: 'test/setup/each-file.ts' };

const TAKING_TURNS: Options = {
  isolate: false,
  setupFiles: ['test/setup/taking-turns.ts', 'test/setup/each-file.ts'],
  sequence: { setupFiles: 'list' },
};

/** A route's folder has brackets and parentheses in its name, which a glob would read as its own. */
const literally = (path: string): string => path.replace(/[()[\]{}*?!+@|]/g, '\\$&');

function project(name: Suite, options: Options, types?: string): TestProjectInlineConfiguration {
  const files = testsOf(name).map(literally);
  const typeTests = files.filter((file) => file.includes('.test-d.'));
  return {
    ...(REAL_PRODUCT.includes(name) ? { resolve: { alias } } : FOR_FIXTURE),
    test: {
      name,
      include: files.filter((file) => !typeTests.includes(file)),
      typecheck: { enabled: typeTests.length > 0, include: typeTests, tsconfig: types },
      tags: [{ name: 'slow', description: '`npm run test:quick` leaves it out.' }],
      // Only there to end a hang. No test measures speed.
      testTimeout: 60_000,
      hookTimeout: 60_000,
      // With Node's small default, collecting short-lived objects takes much of a run.
      execArgv: ['--max-semi-space-size=64'],
      experimental,
      ...options,
    },
  };
}

export default defineConfig({
  resolve: { alias },
  test: {
    experimental,
    globalSetup: 'test/setup/start.ts',
    // The default leaves a core free, which on two is half of them.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    projects: [
      project('product', OWN_PROCESS, 'test/tsconfig.product-types.json'),
      project('real-product', TAKING_TURNS),
      project('alone', OWN_PROCESS),
      project('commands', TAKING_TURNS),
      project('database', TAKING_TURNS),
      // Without an address, a test in the wrong project fails, and never reaches the shell's database.
      project('pure', { isolate: false, env: { DATABASE_URL: '' } }, 'test/tsconfig.types.json'),
    ],
  },
});
