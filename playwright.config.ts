import { defineConfig } from '@playwright/test';
import { findBrowser } from './scripts/browser';

export default defineConfig({
  testDir: 'e2e',
  globalSetup: './e2e/support/start-app.ts',
  fullyParallel: true,
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  // Only there to end a hang. No test measures speed.
  timeout: 120_000,
  expect: { timeout: 15_000 },
  use: {
    launchOptions: { executablePath: findBrowser() },
    actionTimeout: 30_000,
    screenshot: 'only-on-failure',
  },
});
