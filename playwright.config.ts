import { join } from 'node:path';
import { defineConfig } from '@playwright/test';
import { COPY, updateCopy } from './e2e/support/copy';
import { findSpecs, isGatehouseSpec } from './e2e/support/specs';
import { ROOT } from './scripts/bootstrap/checkout.js';
import { findBrowser } from './scripts/browser';

/** Chromium heeds only the last `--disable-features`, so ours repeats those in Playwright's. */
const OFF_IN_PLAYWRIGHT = [
  'AvoidUnnecessaryBeforeUnloadCheckSync',
  'DestroyProfileOnBrowserClose',
  'HttpsUpgrades',
  'HttpsFirstBalancedModeAutoEnable',
  'LensOverlay',
  'MediaRouter',
  'PaintHolding',
  'SuppressFullscreenFromUnfocusedView',
  'ThirdPartyStoragePartitioning',
  'AvoidCorsURLLoaderRestartOnRedirect',
  'TcpPortRandomizationWin',
  'OptimizationHints',
  'NetworkTimeServiceQuerying',
  'AimEnabled',
  'PreconnectToSearch',
];

/** Each new window would load the address bar's popups, which costs a second of CPU for each test. */
const UNSEEN = ['WebUIOmniboxPopup', 'WebUIOmniboxAimPopup'];

// Each worker loads this file again.
if (!process.env.TEST_WORKER_INDEX) updateCopy();

const specs = findSpecs();

/** Matches these files alone, whatever characters their paths hold. */
const exactly = (root: string, paths: string[]): RegExp[] =>
  paths.map((path) => new RegExp(`^${join(root, path).replace(/[^\w/]/g, '\\$&')}$`));

export default defineConfig({
  projects: [
    // First, so that the others fill the time that these take. Each builds a project of its own.
    { name: 'proof', testDir: join(ROOT, 'e2e', 'proof'), testMatch: '*.proof.ts', workers: 1 },
    {
      name: 'gatehouse',
      // Run from the copy, so that what a spec imports has the fixture product too.
      testDir: join(COPY, 'e2e'),
      testMatch: exactly(
        COPY,
        specs.filter((path) => isGatehouseSpec(path)),
      ),
    },
    {
      name: 'product',
      testDir: ROOT,
      respectGitIgnore: true,
      testMatch: exactly(
        ROOT,
        specs.filter((path) => !isGatehouseSpec(path)),
      ),
    },
  ],
  globalSetup: './e2e/support/shared-apps.ts',
  fullyParallel: true,
  // One more than the cores of a small machine, since many tests wait for a timer or a server.
  workers: 3,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  // Only there to end a hang. No test measures speed.
  timeout: 120_000,
  expect: { timeout: 15_000 },
  use: {
    launchOptions: {
      executablePath: findBrowser(),
      args: [`--disable-features=${[...OFF_IN_PLAYWRIGHT, ...UNSEEN].join()}`],
    },
    actionTimeout: 30_000,
    screenshot: 'only-on-failure',
  },
});
