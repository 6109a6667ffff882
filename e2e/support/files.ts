import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../scripts/bootstrap/checkout.js';

/** The files at or under a path, as paths from `root` with `/` on every system. */
export function filesIn(path: string, root: string = ROOT): string[] {
  if (!existsSync(join(root, path))) return [];
  if (!statSync(join(root, path)).isDirectory()) return [path];
  return readdirSync(join(root, path))
    .filter((name) => name !== 'node_modules')
    .flatMap((name) => filesIn(`${path}/${name}`, root));
}
