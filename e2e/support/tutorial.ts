import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from '@/scripts/bootstrap/checkout.js';

const blocks = readFileSync(join(ROOT, 'docs', 'tutorial.md'), 'utf8').matchAll(
  /^```\w+\n\/\/ (\S+)\n(.*?)^```/gms,
);

/** Each block of the tutorial, by the path in its first line. */
export const { 'e2e/notes.spec.ts': TUTORIAL_TEST, ...TUTORIAL_FILES } = Object.fromEntries(
  [...blocks].map(([, path, code]) => [path, code]),
);

/** Whoever has followed it in this project has the tutorial's files, or notes of their own. */
export const HAS_NOTES = existsSync(join(ROOT, 'prisma', 'schema', 'notes.prisma'));

/** Does to a copy of the project what the tutorial tells its reader to. */
export function followTutorial(copy) {
  for (const [path, code] of Object.entries(TUTORIAL_FILES)) {
    mkdirSync(dirname(join(copy, path)), { recursive: true });
    writeFileSync(join(copy, path), code);
  }
  const edit = (path, change) =>
    writeFileSync(join(copy, path), change(readFileSync(join(copy, path), 'utf8')));
  edit(
    'server/features/registry.ts',
    (text) =>
      `import { notesFeature } from '../notes/feature';\n${text.replace('registered = [', '$&notesFeature, ')}`,
  );
  execFileSync(process.execPath, ['scripts/run.js', 'migration', 'add_notes'], { cwd: copy });
}
