import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { temporaryFolder } from '@/test/helpers';
import { checkDefinitionImports } from '../bootstrap/definition-imports.js';
import { cyclesIn } from './cycles';
import { importFaults } from './import-rules';

const MOVED = {
  'server/accounts/old.ts': "/** @deprecated Now in new.ts. */\nexport * from './new';\n",
  'server/health.ts':
    "export const kept = 1;\n/** @deprecated Now in problem.ts. */\nexport { gone } from './problem';\n",
};

const faultsIn = (file, text) =>
  importFaults(new Map(Object.entries({ ...MOVED, [file]: text })), (one) => !/notes/.test(one));

describe('the lint of imports', () => {
  it.each([
    [
      'server/access/a.ts',
      "import { x } from '../flows/b';",
      'server/access comes before server/flows',
    ],
    [
      'server/access/a.ts',
      "import type {\n  X,\n} from '@/server/http/b';",
      'comes before server/http',
    ],
    ['server/access/a.ts', "const b = await import('../sweep');", 'comes before server/sweep'],
    ['server/access/a.ts', "export { x } from '../novel/b';", 'Give server/novel a place'],
    ['server/http/a.ts', "import { x } from '../accounts/old';", 'deprecated. Now in new.ts.'],
    ['app/a/page.tsx', "import { kept, gone } from '@/server/health';", 'Now in problem.ts.'],
    [
      'components/a.tsx',
      "import { product } from '@/product';",
      'server/product/definition.ts alone',
    ],
    ['product/a.ts', "import { db } from '@/server/database/client';", '@/gatehouse/ alone'],
    ['product/a.test.ts', "import { x } from '../test/factories';", '@/gatehouse/ alone'],
    [
      'app/t/[tenant]/(product)/a/page.tsx',
      "import { x } from '../../tenant-page';",
      '@/gatehouse/ alone',
    ],
    [
      'app/page.tsx',
      "import '@/gatehouse/next';\nimport '@/lib/text';",
      'app/page.tsx:2 imports @/lib/text',
    ],
  ])('refuses in %s: %s', (file, text, fault) => {
    expect(faultsIn(file, text)).toEqual([expect.stringContaining(fault)]);
  });

  it.each([
    ['server/flows/a.ts', "import { x } from '../access/b';"],
    ['server/access/a.test.ts', "import { x } from '../flows/b';"],
    [
      'server/access/a.ts',
      "// import { x } from '../flows/b';\nconst a = `\nimport '../flows/b';`;",
    ],
    ['app/a/page.tsx', "import { kept } from '@/server/health';"],
    ['product/lib/a.ts', "import '@/gatehouse/server';\nimport '../components/b';\nimport 'zod';"],
    ['app/(product)/a/page.tsx', "import './actions';\nimport '@/product/a';"],
    // As a project on the first release wrote them.
    ['server/notes/model.ts', "import '../accounts/old';\nimport '../http/rest';"],
    ['app/page.tsx', "import { pageCaller } from '@/server/http/page';"],
  ])('allows in %s: %s', (file, text) => {
    expect(faultsIn(file, text)).toEqual([]);
  });
});

it('finds files that load each other, but not by types or late', () => {
  const withLast = (text) =>
    cyclesIn(
      new Map(
        Object.entries({
          'a/index.ts': "import './b';",
          'a/b.tsx': "export * from '@/c';",
          'c.ts': text,
        }),
      ),
    );
  expect(withLast("import { a } from './a';")).toEqual([
    expect.stringContaining('a/index.ts → a/b.tsx → c.ts → a/index.ts.'),
  ]);
  expect(withLast("import type { A } from './a';\nconst load = () => import('./a');")).toEqual([]);
});

describe('what the definition imports', () => {
  function check(files) {
    const root = temporaryFolder();
    for (const [file, text] of Object.entries(files)) {
      mkdirSync(dirname(join(root, file)), { recursive: true });
      writeFileSync(join(root, file), text);
    }
    return () => checkDefinitionImports(root);
  }
  const index = { 'product/index.ts': "import { notes } from './notes/feature';" };

  it('may not lead back to what reads it, and the message shows the way there', () => {
    const files = {
      ...index,
      'product/notes/feature.ts': "import { notes } from './model';",
      'product/notes/model.ts': "import { guardModel } from '@/gatehouse/server';",
    };
    expect(check(files)).toThrow(
      /^product\/notes\/model.ts: .* loaded by product\/index.ts → product\/notes\/feature.ts.* Import from @\/gatehouse\/product/,
    );
    expect(check({ ...index, 'product/notes/feature.ts': "import '@/product';" })).toThrow('Move');
    expect(check({ 'auth.config.ts': "import '@/gatehouse/server';" })).toThrow(
      /^auth.config.ts: /,
    );
  });

  it('may be types, or be loaded late', () => {
    const feature = `import type { Actor } from '@/gatehouse/server';
const seed = async () => (await import('@/gatehouse/server')).engine;`;
    const config = "import { product } from '@/product';";
    expect(
      check({ ...index, 'product/notes/feature.ts': feature, 'auth.config.ts': config }),
    ).not.toThrow();
  });
});
