import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, it } from 'vitest';
import { markOf } from '@/server/http/doors';
import { temporaryFolder } from '../helpers';

const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'];
const DIRECTIVE = /(^|[{;]|\*\/)\s*['"]use server['"]/gm;
const AT_THE_TOP = /^(\s|\/\/.*|\/\*[\s\S]*?\*\/)*['"]use server['"]/;

/** Every route handler, server action, tenant page and account page under the folders, with its mark. */
async function doorsIn(...folders) {
  const files = folders
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => join(folder, file)))
    .filter(
      (file) => /\.[cm]?[jt]sx?$/.test(file) && !/\.(test|test-d|spec)\.|generated/.test(file),
    );

  const doors = {};
  for (const file of files) {
    const text = readFileSync(file, 'utf8');
    const hasActions = AT_THE_TOP.test(text);
    // One inside a function cannot be wrapped, or reached from here.
    if ((text.match(DIRECTIVE)?.length ?? 0) > Number(hasActions))
      doors[`${file} (inline action)`] = undefined;

    const kind = basename(file).split('.')[0];
    const names =
      kind === 'route'
        ? METHODS
        : kind === 'page' && /\[tenant\]|app.(account|new-workspace|platform)./.test(file)
          ? ['default']
          : [];
    if (!hasActions && names.length === 0) continue;
    for (const [name, door] of Object.entries(await import(file))) {
      if (hasActions || names.includes(name)) doors[`${file} ${name}`] = markOf(door);
    }
  }
  return doors;
}

const unmarked = (doors) => Object.keys(doors).filter((name) => !doors[name]);

it('finds a guard or a public mark on every route, action and private page', async () => {
  const doors = await doorsIn(
    ...['app', 'components', 'lib', 'product', 'server'].map((name) => join(process.cwd(), name)),
  );
  expect(unmarked(doors)).toEqual([]);
  expect(doors[join(process.cwd(), 'app/actions.ts signOut')]).toBe('public');
  expect(doors[join(process.cwd(), 'app/api/auth/session/route.ts GET')]).toBe('guarded');
  expect(doors[join(process.cwd(), 'app/account/sessions/page.tsx default')]).toBe('guarded');
});

it('notices each kind of door that has neither', async () => {
  const folder = temporaryFolder();
  const files = {
    'route.js': 'export const dynamic = "auto"; export function POST() {}',
    'actions.js': '// Saves.\n"use server";\nexport async function save() {}',
    'form.js': "export function Form() { async function save() { 'use server'; } }",
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  expect(
    unmarked(await doorsIn(folder))
      .map((name) => basename(name))
      .sort(),
  ).toEqual(['actions.js save', 'form.js (inline action)', 'route.js POST']);
});
