import { readFileSync } from 'node:fs';
import { constants } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';

/** A fault that the person at the terminal can cure. Its message is one line: cause, then cure. */
export class Failure extends Error {
  /**
   * @param {string} message
   * @param {string} [output] What a failed tool printed.
   */
  constructor(message, output = '') {
    super(message);
    this.output = output;
  }
}

/** @type {Set<() => unknown>} */
const cleanups = new Set();

/** @type {Promise<never> | undefined} */
let ending;

/**
 * Cleanups run last first.
 *
 * @param {() => unknown} cleanup
 * @returns {() => void} Takes the cleanup back.
 */
export function onShutdown(cleanup) {
  cleanups.add(cleanup);
  return () => void cleanups.delete(cleanup);
}

/**
 * @param {number} code
 * @returns {Promise<never>}
 */
export function shutDown(code) {
  ending ??= (async () => {
    for (const cleanup of [...cleanups].reverse()) {
      await Promise.resolve().then(cleanup).catch(console.error);
    }
    process.exit(code);
  })();
  return ending;
}

/**
 * @param {unknown} error
 * @returns {Promise<never>}
 */
export async function fail(error) {
  // Ctrl-C reaches children too, and one of them may report its end before our own signal arrives.
  await sleep(50);
  if (ending) return ending;
  if (error instanceof Failure && error.output) console.error(error.output.trimEnd());
  console.error(error instanceof Failure ? error.message : error);
  return shutDown(1);
}

/** @returns {void} */
export function shutDownOnSignals() {
  for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM', 'SIGHUP'])) {
    process.on(signal, () => shutDown(128 + constants.signals[signal]));
  }
  // Whoever read our output may be gone, which is no reason to skip the cleanups.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

  // A killed npm passes no signal on, and would leave this process holding the port.
  if (!process.env.npm_lifecycle_event) return;
  const started = ancestry();
  setInterval(() => ancestry() === started || shutDown(1), 200).unref();
}

/**
 * The parent and, where Linux shows that it is npm's shell, that shell's parent.
 *
 * @returns {string}
 */
function ancestry() {
  try {
    const status = readFileSync(`/proc/${process.ppid}/status`, 'utf8');
    const grandparent = /^Name:\s+(?:ba|da)?sh$.*^PPid:\s+(\d+)$/ms.exec(status)?.[1];
    return `${process.ppid} ${grandparent ?? ''}`;
  } catch {
    return `${process.ppid} `;
  }
}
