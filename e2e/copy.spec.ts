// What the copy holds and leaves out, and which specs run on it.
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from './support/gatehouse';
import { productRoutes } from './support/product-routes';
import { isGatehouseSpec } from './support/specs';

const from = (path) => `import { it } from '${path}';`;

function projectWith(files) {
  const root = mkdtempSync(join(process.env.E2E_DATA, 'project-'));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return root;
}

test('the copy leaves out the product’s routes, wherever they are, and no other', () => {
  const theirs = {
    'app/page.tsx': '',
    'app/(product)/layout.tsx': '',
    'app/pricing/page.tsx': from('@/gatehouse/react'),
    'app/pricing/plans/page.tsx': from('../page'),
    'app/about/page.tsx': from('@/product'),
    'app/billing/route.ts': from('@/billing/plans'),
    'app/notes/actions.ts': from('@/server/notes/model'),
    'app/notes/page.tsx': from('./actions'),
  };
  const files = {
    ...theirs,
    'app/layout.tsx': from('@/product'),
    'app/newer/page.tsx': from('@/server/newer'),
    'gatehouse/react.ts': '',
    'product/index.ts': '',
    'server/guarded.ts': '',
    'server/newer.ts': from('./product/definition') + from('@/app/newer/page'),
    'server/notes/model.ts': `import { guardModel } from '../guarded';`,
    'server/product/definition.ts': from('@/product'),
    'scripts/releases/one.txt': 'app/layout.tsx: default(1)\nserver/guarded.ts: guardModel(2)\n',
  };
  expect(productRoutes(Object.keys(files), projectWith(files))).toEqual(Object.keys(theirs));
});

test('a spec is the product’s unless it imports Gatehouse’s own fixtures', () => {
  const files = {
    'e2e/notes.spec.ts': from('./support/fixtures'),
    'e2e/ours.spec.ts': from('./support/gatehouse'),
    'e2e/public.spec.ts': from('@/gatehouse/testing/browser'),
    'product/notes.spec.ts': from('@/gatehouse/testing/browser'),
  };
  const root = projectWith(files);
  expect(Object.keys(files).filter((path) => isGatehouseSpec(path, root))).toEqual([
    'e2e/ours.spec.ts',
  ]);
});

test('signing in with a role that does not exist says so', async ({ signInAs }) => {
  await expect(signInAs('viewer', 'auther')).rejects.toThrow(/no role "auther".* author/);
});
