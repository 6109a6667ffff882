import { importsOf, sourceAt } from '../bootstrap/imports.js';
import type { Sources } from './import-rules';

/**
 * Each circle of files that load each other. Biome's rule would also count an `import()`, which is
 * how a product's definition reaches what reads it.
 */
export function cyclesIn(sources: Sources): string[] {
  const [found, done] = [[] as string[], new Set<string>()];

  function visit(file: string, chain: readonly string[]): void {
    if (chain.includes(file)) {
      const circle = [...chain.slice(chain.indexOf(file)), file].join(' → ');
      found.push(`${circle}. These load each other. Move what they share to a file of its own.`);
    }
    if (done.has(file)) return;
    done.add(file);
    for (const { path, kind } of importsOf(file, sources.get(file) ?? '')) {
      const target = kind === 'value' && path && sourceAt(path, (one) => sources.has(one));
      if (target) visit(target, [...chain, file]);
    }
  }

  for (const file of sources.keys()) visit(file, []);
  return found;
}
