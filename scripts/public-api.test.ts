import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';

const files = readdirSync('gatehouse', { recursive: true }).filter((name) => name.endsWith('.ts'));
const STATEMENT = /^export (type )?(\*|\{[^}]*\}) from '[^']+';\n/gm;

it.each(files)('gatehouse/%s only re-exports, with examples, what docs/api.md lists', (file) => {
  const text = readFileSync(`gatehouse/${file}`, 'utf8');
  const blocks = text.split('\n\n').filter((block) => !/^(\/\/.*\n?)+$|^export \*/.test(block));
  expect(blocks.filter((block) => !block.includes(' * @example\n'))).toEqual([]);
  expect(
    text
      .replace(/\/\*\*.*?\*\/|^\/\/[^\n]*/gms, '')
      .replace(STATEMENT, '')
      .trim(),
  ).toBe('');

  const values = [...text.matchAll(STATEMENT)].flatMap(([, isType, list]) =>
    isType ? [] : (list.match(/(?<!type \w*)\b\w+(?=,|\s*\})/g) ?? []),
  );
  const page = readFileSync('docs/api.md', 'utf8');
  expect(values.length).toBeGreaterThan(0);
  expect(values.filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});
