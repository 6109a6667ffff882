import { createHash } from 'node:crypto';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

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
