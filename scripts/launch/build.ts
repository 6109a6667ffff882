import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, unlessCurrent } from '../bootstrap/checkout.js';
import { next } from '../bootstrap/children.js';
import { exclusively } from '../bootstrap/lock.js';
import { step } from '../bootstrap/progress.js';
import { SECRETS_FILE } from './data-folder';

const NOT_BUILT = new Set(
  ['node_modules', 'bench', 'docs', 'e2e', 'scripts', 'test', 'test-results', 'next-env.d.ts'].map(
    (name) => join(ROOT, name),
  ),
);
const SOURCE =
  /(?<!\.test|\.spec)\.([cm]?[jt]sx?|css|json|ya?ml|mdx|svg|png|jpe?g|webp|ico|woff2)$/;

/** Turbopack now and then stops for good, idle and silent. A build on a busy machine takes half of this. */
const STALLED_MS = 240_000;

/** The build holds no setting, so one build serves every `DATA_DIR`, and the tests too. */
export function buildIfChanged(): Promise<void> {
  return exclusively(ROOT, () =>
    unlessCurrent(join(ROOT, '.next', 'gatehouse-inputs'), sourceFiles(ROOT), () =>
      step('Building the app', () =>
        next(['build'], { env: { NODE_ENV: 'production' }, stallsAfter: STALLED_MS }),
      ),
    ),
  );
}

function sourceFiles(folder: string): string[] {
  const isDataFolder = folder !== ROOT && existsSync(join(folder, SECRETS_FILE));
  if (isDataFolder) return [];
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if ((folder === ROOT && entry.name.startsWith('.')) || NOT_BUILT.has(path)) return [];
    if (entry.isDirectory()) return sourceFiles(path);
    return SOURCE.test(entry.name) ? [path] : [];
  });
}
