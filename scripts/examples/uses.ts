import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { isDoomed, type Tree } from './tree';

type Sources = ReadonlyMap<string, string>;

/** Strings are matched too, so that a backtick or `//` in one begins nothing. */
const TEXTS = /(['"])(?:\\.|(?!\1)[^\\\n])*\1|`(?:\\.|[^\\`])*`|\/\/.*|\/\*[\s\S]*?\*\//g;

/** Each place where code that stays imports a file that goes, or queries one of these models. */
export function remainingUses(kept: Sources, tree: Tree, models: readonly string[]): string[] {
  const delegates = models.map((name) => name.replace(/^./, (first) => first.toLowerCase()));
  const query = new RegExp(
    `(?:\\bdb\\(\\)|\\btx)\\s*\\.(${delegates.join('|')})\\b(?=\\s*\\.)`,
    'g',
  );
  return codeIn(kept).flatMap(([file, text]) => [
    ...importsOf(text)
      .filter((name) => isDoomed(tree, resolved(file, name)))
      .map((name) => `${file} imports ${name}`),
    ...new Set([...text.matchAll(query)].map(([, name]) => `${file} queries the model ${name}`)),
  ]);
}

/** The dependencies that only removed files import. */
export function orphanedPackages(kept: Sources, { removed }: Tree): string[] {
  const { devDependencies = {} } = JSON.parse(readFileSync('package.json', 'utf8'));
  const [staying, going] = [kept, removed].map((files) =>
    codeIn(files).flatMap(([, text]) => importsOf(text)),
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

function importsOf(text: string): string[] {
  // A comment or a template may quote an import, and does not need it.
  const code = text.replace(TEXTS, (one) => (/^['"]/.test(one) ? one : ''));
  const found = code.matchAll(/\b(?:from |import |import\()['"]([^'"\n]+)['"]/g);
  return [...found].flatMap(([, name]) => name ?? []);
}

function resolved(file: string, name: string): string {
  if (name.startsWith('.')) return posix.join(posix.dirname(file), name);
  return name.startsWith('@/') ? name.slice(2) : '';
}
