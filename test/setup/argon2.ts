// Our tests get this in place of @node-rs/argon2. They sign in with the same password thousands of
// times, so each hash is checked against each password once, by the real library.
import { createRequire } from 'node:module';

const real = createRequire(import.meta.url)('@node-rs/argon2');

const verdicts = new Map();

export const { hash, parseOptions } = real;

export async function verify(stored, password) {
  const key = JSON.stringify([stored, password]);
  if (!verdicts.has(key)) verdicts.set(key, await real.verify(stored, password));
  return verdicts.get(key);
}
