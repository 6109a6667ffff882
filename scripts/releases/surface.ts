import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scripts } from '@/package.json';
import { operationsIn } from '@/server/openapi/route-files';
import { PROBLEM_CODES } from '@/server/problem';
import { NO_SETTINGS } from '@/server/settings/parse';
import { COMMANDS } from '../bootstrap/usage.js';
import { knownMigrations, migrationsFolder } from '../postgres/history';
import { exportsByFile } from './exports';
import { builtInRouteFiles } from './routes';

/** What others rely on, as lists of words under a file's path or another heading. */
export type Surface = Record<string, string[]>;

// A model's own routes are the exports of its route file.
const routes = operationsIn(await builtInRouteFiles());

export function currentSurface(): Surface {
  const commands = Object.entries(COMMANDS).map(([name, [form = '']]) => [
    `command ${name}`,
    ['exists', ...(form.match(/[\w-]+/g) ?? [])],
  ]);
  return {
    routes: routes.map(({ route }) => route.replace(' ', ':')),
    problems: PROBLEM_CODES,
    settings: Object.keys(NO_SETTINGS),
    scripts: Object.keys(scripts),
    migrations: knownMigrations().map((name) => `${name}:${digestOf(name)}`),
    ...Object.fromEntries(commands),
    ...exportsByFile(),
  };
}

/** Each word of `released` that `current` lacks, after its heading. */
export function missingFrom(current: Surface, released: Surface): string[] {
  return Object.entries(released).flatMap(([heading, words]) =>
    words.filter((word) => !current[heading]?.includes(word)).map((word) => `${heading}: ${word}`),
  );
}

export function formatSurface(surface: Surface): string {
  return Object.entries(surface)
    .filter(([, words]) => words.length > 0)
    .map(([heading, words]) => `${heading}: ${[...new Set(words)].sort().join(' ')}\n`)
    .sort()
    .join('');
}

export function parseSurface(text: string): Surface {
  const lines = [...text.matchAll(/^(.+?): (.+)$/gm)];
  return Object.fromEntries(lines.map(([, heading, words = '']) => [heading, words.split(' ')]));
}

function digestOf(migration: string): string {
  const sql = readFileSync(join(migrationsFolder(), migration, 'migration.sql'));
  return createHash('sha256').update(sql).digest('hex').slice(0, 16);
}
