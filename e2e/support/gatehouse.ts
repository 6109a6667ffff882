import { test as base } from './fixtures';
import { sharedApp } from './shared-app';

export { expect } from './fixtures';

/** For Gatehouse's own specs. Importing this puts a spec on the copy with the fixture product. */
export const test = base.extend({
  product: ['fixture', { scope: 'worker' }],

  /** `test.use({ variant })` gives an app with E2E_VARIANT set, which the files in e2e/fixture read. */
  variant: ['', { option: true }],

  baseURL: [
    async ({ product, variant }, use) => use((await sharedApp(product, variant)).APP_URL),
    { scope: 'test', timeout: 0 },
  ],
});
