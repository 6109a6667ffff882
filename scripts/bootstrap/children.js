import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { ROOT } from './checkout.js';
import { Failure, onShutdown } from './lifetime.js';

/**
 * @typedef {object} Options
 * @property {Record<string, string>} [env] Added to this process's own.
 * @property {boolean} [show] Shows the output as it comes. Otherwise only a failure shows it.
 * @property {number} [stallsAfter] Milliseconds after which it is killed and run once more, with no limit.
 */

const ORPHAN_GUARD = new URL('./orphan-guard.js', import.meta.url).href;

/**
 * Runs a program without a shell, and gives its output.
 *
 * @param {string} label
 * @param {string} program
 * @param {string[]} args
 * @param {Options} [options]
 * @returns {Promise<string>}
 */
export async function run(label, program, args, { env, show = false, stallsAfter } = {}) {
  const child = spawn(program, args, {
    cwd: ROOT,
    env: { ...process.env, ...env },
    stdio: show ? 'inherit' : ['ignore', 'pipe', 'pipe'],
    timeout: stallsAfter,
    killSignal: 'SIGKILL',
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream?.setEncoding('utf8').on('data', (text) => {
      output += text;
    });
  }

  const closed = once(child, 'close');
  let isStopping = false;
  const forget = onShutdown(() => {
    isStopping = true;
    return child.kill('SIGINT') && once(child, 'exit');
  });
  const [code] = await closed.finally(forget);
  if (child.killed && !isStopping) return run(label, program, args, { env, show });
  if (code !== 0) throw new Failure(`${label} failed; its output above says why.`, output);
  return output;
}

/**
 * @param {string} label
 * @param {string} script A path inside node_modules.
 * @returns {(args: string[], options?: Options) => Promise<string>}
 */
export function tool(label, script) {
  return (args, options) => runNode(label, join(ROOT, 'node_modules', script), args, options);
}

export const prisma = tool('Prisma', 'prisma/build/index.js');

export const next = tool('Next', 'next/dist/bin/next');

/**
 * @param {string[]} args
 * @returns {Promise<string>}
 */
export function npm(args) {
  const script = process.env.npm_execpath;
  return script?.endsWith('npm-cli.js') ? runNode('npm', script, args) : run('npm', 'npm', args);
}

/**
 * @param {string} label
 * @param {string} script
 * @param {string[]} args
 * @param {Options} [options]
 * @returns {Promise<string>}
 */
function runNode(label, script, args, options) {
  return run(label, process.execPath, [`--import=${ORPHAN_GUARD}`, script, ...args], options);
}
