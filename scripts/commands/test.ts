import { findSpecs, isGatehouseSpec } from '@/e2e/support/specs';
import { slowFiles, testsOf } from '@/test/setup/suites';
import { tool } from '../bootstrap/children.js';
import { Failure } from '../bootstrap/lifetime.js';
import { playwright, provideBrowser } from '../browser';
import { readArguments } from '../cli/arguments';
import { hasServer, SERVERS } from '../servers';

const NO_TESTS =
  'The product has no Vitest tests yet. Add a file such as product/notes/model.test.ts: docs/testing.md shows one.';

const runVitest = tool('Vitest', 'vitest/vitest.mjs');

const vitest = (...args: string[]): Promise<string> =>
  runVitest(['run', ...args], { show: true, env: { NODE_ENV: 'test' } });

async function inBrowser(...args: string[]): Promise<void> {
  await playwright(['test', ...args], { show: true, env: await provideBrowser() });
}

export default async function test(args: string[]): Promise<void> {
  if (args.includes('--product')) return testProduct(args);

  // `npm test -- --run` and the like do no harm, but a name would seem to have chosen tests.
  if (args.some((arg) => !arg.startsWith('-')))
    throw new Failure(
      'Only `npm run test:product` takes a name. For a part of the rest: npx vitest run <name>, or npx playwright test <name>.',
    );
  if (args.includes('--quick')) {
    const unloaded = slowFiles().map((file) => `--exclude=${file}`);
    await vitest('--project=!commands', '--tags-filter=!slow', ...unloaded);
    console.log('Left out the slow tests, the commands’ and the browser’s. `npm test` runs them.');
  } else {
    await vitest();
    await inBrowser();
  }

  for (const program of SERVERS.filter((one) => !hasServer(one)))
    console.log(`Skipped the tests that need ${program}. Put it on PATH to run them.`);
}

async function testProduct(args: string[]): Promise<void> {
  const flag = { type: 'boolean' } as const;
  const { words, flags } = readArguments('test', args, { product: flag, browser: flag });
  const [name = ''] = words;
  const isChosen = (file: string): boolean => file.toLowerCase().includes(name.toLowerCase());
  const tests = testsOf('product').filter(isChosen);
  const specs = findSpecs().filter((file) => !isGatehouseSpec(file) && isChosen(file));

  // A misspelt name must not pass for a success.
  if (name && tests.length === 0 && !(flags.browser && specs.length > 0)) {
    const cure = specs.length > 0 ? 'A browser test has: add --browser.' : 'Check its spelling.';
    throw new Failure(`None of the product’s Vitest files has "${name}" in its path. ${cure}`);
  }
  // With them go our checks of the product, such as that no route lacks a wrapper.
  if (!name) await vitest('--project=product', '--project=real-product');
  else if (tests.length > 0) await vitest('--project=product', name);
  if (!name && tests.length === 0) console.log(NO_TESTS);

  // Playwright reads a name as a pattern, and a route's folder has brackets.
  const patterns = words.map((word) => word.replace(/[^\w/]/g, '\\$&'));
  if (flags.browser && specs.length > 0) await inBrowser('--project=product', ...patterns);
}
