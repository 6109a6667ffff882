import { mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { temporaryFolder } from '@/test/helpers';
import { systemFolder } from './installed';

function install({ version = '18.1', extension = 'pg_trgm', exitCode = 0 } = {}) {
  const folder = temporaryFolder();
  for (const name of ['bin', 'extension']) mkdirSync(join(folder, name));
  writeFileSync(join(folder, 'extension', `${extension}.control`), '');
  const programs = {
    initdb: '',
    postgres: `exit ${exitCode}`,
    pg_config: `echo 'PostgreSQL ${version}'; echo '${folder}'`,
  };
  for (const [name, body] of Object.entries(programs)) {
    writeFileSync(join(folder, 'bin', name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  }
  return folder;
}

afterEach(() => vi.unstubAllEnvs());

describe.skipIf(process.platform === 'win32')('the system’s PostgreSQL', () => {
  it.each([
    ['is older', { version: '15.4' }],
    ['is newer', { version: '19.0' }],
    ['lacks pg_trgm', { extension: 'plpgsql' }],
    ['does not run', { exitCode: 127 }],
  ])('is passed over for the next on PATH if it %s', (_, fault) => {
    const folders = [install(fault), install(), install()];
    vi.stubEnv('PATH', folders.map((folder) => join(folder, 'bin')).join(delimiter));
    expect(systemFolder(undefined)).toBe(folders[1]);
  });
});
