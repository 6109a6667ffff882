import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { realpathSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { step } from './progress.js';

// A lock is a listening socket. The system frees it when its holder dies, as it would not a file.

/**
 * A short name that is the same however the folder is reached.
 *
 * @param {string} folder
 * @returns {string}
 */
export function folderName(folder) {
  const hash = createHash('sha256').update(realpathSync(folder)).digest('hex');
  return `gatehouse-${hash.slice(0, 16)}`;
}

/**
 * @param {string} folder
 * @param {number} patience Milliseconds to wait for another holder.
 * @returns {Promise<(() => void) | null>} The release, or null if another process still holds it.
 */
export async function lockFolder(folder, patience) {
  const address = addressOf(folderName(folder));
  const deadline = Date.now() + patience;
  for (;;) {
    const server = createServer((socket) => socket.destroy()).unref();
    try {
      await once(server.listen(address), 'listening');
      return () => void server.close();
    } catch (error) {
      if (/** @type {NodeJS.ErrnoException} */ (error).code !== 'EADDRINUSE') throw error;
    }
    if (await isAbandoned(address)) rmSync(address, { force: true });
    else if (Date.now() >= deadline) return null;
    else await sleep(100);
  }
}

/**
 * Lets two starts from one checkout take turns at installing and building.
 *
 * @param {string} folder
 * @param {() => Promise<void>} work
 * @returns {Promise<void>}
 */
export async function exclusively(folder, work) {
  const release =
    (await lockFolder(folder, 1000)) ??
    (await step('Waiting for another command in this folder', () => lockFolder(folder, Infinity)));
  await work().finally(release);
}

/**
 * @param {string} name
 * @returns {string}
 */
function addressOf(name) {
  if (process.platform === 'linux') return `\0${name}`;
  return process.platform === 'win32' ? `\\\\.\\pipe\\${name}` : join(tmpdir(), `${name}.sock`);
}

/**
 * Only a socket file outlives its holder.
 *
 * @param {string} address
 * @returns {Promise<boolean>}
 */
async function isAbandoned(address) {
  if (!address.endsWith('.sock')) return false;
  const socket = connect(address);
  return once(socket, 'connect')
    .then(
      () => false,
      () => true,
    )
    .finally(() => socket.destroy());
}
