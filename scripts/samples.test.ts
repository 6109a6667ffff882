import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, it } from 'vitest';
import { ON_EVERY_PAGE, ON_ONE_PAGE } from '@/test/samples';

const FOLDER = join('.cache', 'samples');
const IMPORT = /^ *import (type )?\{([^}]*)\} from ('[^']+');\n/gm;

const MODELS = '@/product/examples/documents/models';
const ACTIONS = '@/app/t/[tenant]/(examples)/documents/actions';

/** For the files that a reader would have written. */
const STAND_INS = [
  ["import('./nickname-view')", "import('@/test/product/nickname-view')"],
  ["{ notes } from '@/product/notes/model'", `{ documents as notes } from '${MODELS}'`],
  ["{ addNote } from './actions'", `{ saveDocument as addNote } from '${ACTIONS}'`],
];

/** Each sample sees the names of those above it on its page, and may declare them anew. */
function moduleOf(page) {
  const samples = [...readFileSync(page, 'utf8').matchAll(/^```tsx?\n(.*?)^```/gms)]
    .map(([, code]) => STAND_INS.reduce((text, pair) => text.replaceAll(...pair), code))
    // Browser tests are not type-checked.
    .filter((code) => !code.includes("'@/gatehouse/testing/browser'"));
  const known = ON_EVERY_PAGE + (ON_ONE_PAGE[basename(page)] ?? '').concat('\n');
  const body = samples.map(
    (code) => `{\n${code.replace(IMPORT, '').replace(/^export (default )?/gm, '')}`,
  );
  const end = '}'.repeat(samples.length);
  return [...importsIn(known + samples.join('')), known.replace(IMPORT, ''), ...body, end].join(
    '\n',
  );
}

/** Each name once, from where it was imported last. So a sample's own import is the one checked. */
function importsIn(code) {
  const byName = [...code.matchAll(IMPORT)].flatMap(([, type = '', list, from]) =>
    (list.match(/\w[^,]*\w|\w/g) ?? []).map((one) => [
      one.split(' ').at(-1),
      `import ${type}{ ${one} } from ${from};`,
    ]),
  );
  return new Map(byName).values();
}

// The samples are about the examples' documents.
it.runIf(existsSync('product/examples'))('compiles each TypeScript sample of the manual', () => {
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER, { recursive: true });
  // The proof builds the tutorial's files, in their places.
  const pages = readdirSync('docs').filter(
    (name) => name.endsWith('.md') && name !== 'tutorial.md',
  );
  for (const page of ['README.md', ...pages.map((name) => join('docs', name))])
    writeFileSync(join(FOLDER, `${basename(page)}.tsx`), moduleOf(page));
  writeFileSync(join(FOLDER, 'wrong.tsx'), `${ON_EVERY_PAGE} actor.require('raed', 'member');`);
  const config = { extends: '../../tsconfig.json', include: ['*.tsx'], exclude: [] };
  writeFileSync(join(FOLDER, 'tsconfig.json'), JSON.stringify(config));

  const { stdout } = spawnSync(
    process.execPath,
    ['node_modules/typescript/bin/tsc', '-p', FOLDER],
    {
      encoding: 'utf8',
    },
  );
  expect(stdout.trim().split('\n')).toEqual([expect.stringMatching(/wrong\.tsx.*raed/)]);
});
