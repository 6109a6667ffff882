import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '@/scripts/bootstrap/checkout.js';
import { importsOf, sourceAt } from '@/scripts/bootstrap/imports.js';
import { isProducts } from '@/scripts/bootstrap/ownership.js';
import { releasedFiles } from '@/scripts/releases/files';

const GUARDS_A_MODEL = /\bimport\s*{[^}]*\bguardModel\b/;

/** Gatehouse's own code reads the product through these. */
const GATEWAYS = ['server/product/definition.ts', 'server/features/registry.ts', 'auth.config.ts'];

/**
 * The files in app/ that are the product's: by their path, or because they reach the public API, the
 * product's files or a guarded model through their imports. A released file stays, even if edited.
 */
export function productRoutes(files: string[], root: string = ROOT): string[] {
  const read = (path: string): string => readFileSync(join(root, path), 'utf8');
  const released = releasedFiles(root);
  const present = new Set(files);

  const reachesProduct = (path: string, seen: Set<string>): boolean => {
    if (seen.has(path) || GATEWAYS.includes(path)) return false;
    seen.add(path);
    if (isProducts(path) || path.startsWith('gatehouse/')) return true;
    if (released.has(path) || !/\.[jt]sx?$/.test(path)) return false;
    const text = read(path);
    if (GUARDS_A_MODEL.test(text)) return true;
    return importsOf(path, text).some(({ path: stem }) => {
      if (!stem) return false;
      const imported = sourceAt(stem, (one) => present.has(one));
      // What is not among the files is in a top folder that the product has added.
      return imported ? reachesProduct(imported, seen) : !stem.includes('/generated/');
    });
  };
  return files.filter((path) => path.startsWith('app/') && reachesProduct(path, new Set()));
}
