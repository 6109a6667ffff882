import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { ROOT } from '@/scripts/bootstrap/checkout.js';
import { isProducts } from '@/scripts/bootstrap/ownership.js';
import { filesIn } from './files';

const IMPORT = /\b(?:from|import)\s*\(?['"](@\/|\.)([^'"]*)['"]/g;
const GUARDS_A_MODEL = /\bimport\s*{[^}]*\bguardModel\b/;
const ENDINGS = ['', '.ts', '.tsx', '.js', '.jsx', '/index.ts', '/index.tsx'];

/** Gatehouse's own code reads the product through these. */
const GATEWAYS = ['server/product/definition.ts', 'server/features/registry.ts', 'auth.config.ts'];

/**
 * The files in app/ that are the product's: by their path, or because they reach the public API, the
 * product's files or a guarded model through their imports. A released file stays, even if edited.
 */
export function productRoutes(files: string[], root: string = ROOT): string[] {
  const read = (path: string): string => readFileSync(join(root, path), 'utf8');
  const released = new Set(
    filesIn('scripts/releases', root)
      .filter((path) => path.endsWith('.txt'))
      .flatMap((path) => read(path).match(/^\S+(?=:)/gm)),
  );
  const present = new Set(files);

  const reachesProduct = (path: string, seen: Set<string>): boolean => {
    if (seen.has(path) || GATEWAYS.includes(path)) return false;
    seen.add(path);
    if (isProducts(path) || path.startsWith('gatehouse/')) return true;
    if (released.has(path) || !/\.[jt]sx?$/.test(path)) return false;
    const text = read(path);
    if (GUARDS_A_MODEL.test(text)) return true;
    return [...text.matchAll(IMPORT)].some(([, start, rest = '']) => {
      const stem = start === '.' ? posix.join(path, '..', start + rest) : rest;
      const imported = ENDINGS.map((ending) => stem + ending).find((one) => present.has(one));
      // What is not among the files is in a top folder that the product has added.
      return imported ? reachesProduct(imported, seen) : !stem.includes('/generated/');
    });
  };
  return files.filter((path) => path.startsWith('app/') && reachesProduct(path, new Set()));
}
