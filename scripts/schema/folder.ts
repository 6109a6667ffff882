import { randomUUID } from 'node:crypto';
import {
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, relative } from 'node:path';

/** `original` is a file that has this very text. */
export type Entry = { text: string; original?: string };

/**
 * Makes these the folder's schema files, and writes nothing where they already are. Prisma follows
 * a link to its original, so its errors name that file, and `prisma format` formats it.
 */
export function fillFolder(folder: string, entries: ReadonlyMap<string, Entry>): void {
  mkdirSync(folder, { recursive: true });
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' }))
    if (name.endsWith('.prisma') && !entries.has(name)) rmSync(join(folder, name), { force: true });

  for (const [name, { text, original }] of entries) {
    const file = join(folder, name);
    const link = original && relative(dirname(file), original);
    if (holds(file, text, link)) continue;
    // Renamed into place, so that a Prisma which is reading the folder never sees half a file.
    const draft = `${folder}-${randomUUID()}.partial`;
    mkdirSync(dirname(file), { recursive: true });
    if (!link || !madeLink(link, draft)) writeFileSync(draft, text);
    renameSync(draft, file);
  }
}

function holds(file: string, text: string, link?: string): boolean {
  const found = lstatSync(file, { throwIfNoEntry: false });
  if (!found) return false;
  return found.isSymbolicLink() ? readlinkSync(file) === link : readFileSync(file, 'utf8') === text;
}

/** Windows lets only some users make links. A copy does too. */
function madeLink(target: string, file: string): boolean {
  try {
    symlinkSync(target, file, 'file');
    return true;
  } catch {
    return false;
  }
}
