import { join } from 'node:path';
import { expect, it } from 'vitest';
import { temporaryFolder } from '@/test/helpers';
import { run } from './children.js';

const STALLS_ONCE = `
  const fs = require('node:fs');
  if (fs.existsSync(process.argv[1])) console.log('second try');
  else { fs.writeFileSync(process.argv[1], ''); setInterval(() => {}, 1000); }`;

it('runs a tool again that has stalled', async () => {
  const args = ['-e', STALLS_ONCE, join(temporaryFolder(), 'mark')];
  expect(await run('Tool', process.execPath, args, { stallsAfter: 3000 })).toBe('second try\n');
});

it('does not run a tool again that has failed', async () => {
  const failing = run('Tool', process.execPath, ['-e', 'process.exit(1)'], { stallsAfter: 50_000 });
  await expect(failing).rejects.toThrow('Tool failed');
});
