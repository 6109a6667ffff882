import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '@/scripts/bootstrap/checkout.js';

/** Each block of a page that is a whole file, by the path in its first line. */
export function blocksOf(page) {
  const text = readFileSync(join(ROOT, page), 'utf8').replaceAll('\r\n', '\n');
  const blocks = text.matchAll(/^```\w+\n\/\/ (\S+)\n(.*?)^```/gms);
  return Object.fromEntries([...blocks].map(([, path, code]) => [path, code]));
}
