import { createHash } from 'node:crypto';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** The launcher moves to its own root, so this is read first. */
export const STARTED_IN = process.cwd();

/** `npm run` has already moved to the project's root. */
const TYPED_IN = (process.env.npm_lifecycle_event && process.env.INIT_CWD) || STARTED_IN;

/**
 * A path from the command line, as its user meant it.
 *
 * @param {string} path
 * @returns {string}
 */
export function typedPath(path) {
  return resolve(TYPED_IN, path);
}

/**
 * Does the work unless `stamp` shows that it last finished on these very inputs.
 *
 * @param {string} stamp A file inside the work's output, so that it goes when the output does.
 * @param {string[]} inputs
 * @param {() => Promise<unknown>} work
 * @returns {Promise<void>}
 */
export async function unlessCurrent(stamp, inputs, work) {
  const hash = createHash('sha256');
  for (const file of inputs.toSorted()) {
    hash.update(`${relative(ROOT, file)}\0`).update(readFileSync(file));
  }
  const fingerprint = hash.digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === fingerprint) return;

  rmSync(stamp, { force: true });
  await work();
  writeFileSync(stamp, fingerprint);
}
