import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../bootstrap/checkout.js';

/** The headings of each release's record, among which is the path of every source file that it had. */
export function releasedFiles(root: string = ROOT): Set<string> {
  const folder = join(root, 'scripts/releases');
  const records = (existsSync(folder) ? readdirSync(folder) : []).filter((name) =>
    name.endsWith('.txt'),
  );
  return new Set(
    records.flatMap((name) => readFileSync(join(folder, name), 'utf8').match(/^\S+(?=: )/gm) ?? []),
  );
}
