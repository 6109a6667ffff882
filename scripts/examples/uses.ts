import { readFileSync } from 'node:fs';
import { importsOf } from '../bootstrap/imports.js';
import { isDoomed, type Tree } from './tree';

type Sources = ReadonlyMap<string, string>;

/** Each place where code that stays imports a file that goes, or queries one of these models. */
export function remainingUses(kept: Sources, tree: Tree, models: readonly string[]): string[] {
  const delegates = models.map((name) => name.replace(/^./, (first) => first.toLowerCase()));
  const query = new RegExp(
    `(?:\\bdb\\(\\)|\\btx)\\s*\\.(${delegates.join('|')})\\b(?=\\s*\\.)`,
    'g',
  );
  return codeIn(kept).flatMap(([file, text]) => [
    ...importsOf(file, text)
      .filter(({ path }) => isDoomed(tree, path))
      .map(({ name }) => `${file} imports ${name}`),
    ...new Set([...text.matchAll(query)].map(([, name]) => `${file} queries the model ${name}`)),
  ]);
}

/** The dependencies that only removed files import. */
export function orphanedPackages(kept: Sources, { removed }: Tree): string[] {
  const { devDependencies = {} } = JSON.parse(readFileSync('package.json', 'utf8'));
  const [staying, going] = [kept, removed].map((files) =>
    codeIn(files).flatMap(([file, text]) => importsOf(file, text).map(({ name }) => name)),
  );
  const isAmong = (imports: string[] = [], name: string): boolean =>
    imports.some((one) => `${one}/`.startsWith(`${name}/`));
  return Object.keys(devDependencies).filter(
    (name) => isAmong(going, name) && !isAmong(staying, name),
  );
}

function codeIn(files: Sources): [string, string][] {
  return [...files].filter(([file]) => /\.[cm]?[jt]sx?$/.test(file));
}
