import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../bootstrap/checkout.js';
import { Failure } from '../bootstrap/lifetime.js';
import { releasedFiles } from '../releases/files';
import { cyclesIn } from './cycles';
import { importFaults } from './import-rules';
import { LAYERS, partOfServer } from './layers';

const FOLDERS = 'app bench components e2e gatehouse lib prisma product scripts server test';
const UNREAD = /^(\..*|node_modules|generated)$/;

export function lintImports(): void {
  const files = ['auth.config.ts', ...FOLDERS.split(' ').flatMap(sourcesIn)];
  const read = (file: string): string => readFileSync(join(ROOT, file), 'utf8');
  const released = releasedFiles();
  const isOurs = (file: string): boolean =>
    /^(gatehouse|scripts)\//.test(file) ||
    LAYERS.includes(partOfServer(file) ?? '') ||
    released.has(file);

  const sources = new Map(files.map((file) => [file, read(file)]));
  const faults = [...importFaults(sources, isOurs), ...cyclesIn(sources)];
  if (faults.length > 0) throw new Failure('Correct the imports above.', faults.join('\n'));
}

function sourcesIn(folder: string): string[] {
  return readdirSync(join(ROOT, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = `${folder}/${entry.name}`;
    if (UNREAD.test(entry.name)) return [];
    if (entry.isDirectory()) return sourcesIn(path);
    return /\.[jt]sx?$/.test(path) ? path : [];
  });
}
