import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onShutdown } from '../bootstrap/lifetime.js';
import { startPostgres } from './embedded';
import { migrate } from './migrate';

export type ScratchDatabase = { url: string; remove(): Promise<void> };

/** A server of its own with every migration applied, for tests and schema checks. */
export async function scratchDatabase(
  applyMigrations: (url: string) => Promise<void> = migrate,
): Promise<ScratchDatabase> {
  const folder = mkdtempSync(join(tmpdir(), 'gatehouse-scratch-'));
  const removeFolder = (): void => rmSync(folder, { recursive: true, force: true });
  onShutdown(removeFolder);

  const { url, stop } = await startPostgres(folder, randomUUID());
  const remove = (): Promise<void> => stop().then(removeFolder);
  try {
    await applyMigrations(url);
  } catch (error) {
    await remove();
    throw error;
  }
  return { url, remove };
}
