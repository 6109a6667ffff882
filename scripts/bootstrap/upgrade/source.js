import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { typedPath } from '../checkout.js';
import { Failure, onShutdown } from '../lifetime.js';
import { commitNamed, git, gitEnvironment } from './git.js';
import { MAX_TARBALL_BYTES, tooLarge, unpack } from './tarball.js';

/** @typedef {import('./git.js').Repository} Repository */

/**
 * @typedef {object} Source
 * @property {string} commit In the scratch repository. A tarball's has no parents.
 * @property {boolean} hasHistory
 */

/** `https://…`, `ssh://…` and the like, or `user@host:path`. */
const REMOTE = /^([a-z][a-z+]*:\/\/|[\w.-]+@[\w.-]+:)/;

const TARBALL_URL = /^https?:\/\/[^?#]*(\.(tgz|tar\.gz|tar)([?#]|$)|\/(tarball|tar\.gz)(\/|$))/;

/**
 * @param {string} typed
 * @returns {boolean} Whether it names a URL, a file or a repository, and not a commit.
 */
export function isSource(typed) {
  if (REMOTE.test(typed) || typed.includes('#')) return true;
  const path = typedPath(typed);
  return existsSync(path) && (statSync(path).isFile() || existsSync(`${path}/.git`));
}

/**
 * Brings a git repository or a tarball into the scratch repository, under `refs/<name>/`.
 *
 * @param {Repository} scratch
 * @param {string} typed
 * @param {string} name
 * @param {number} seconds How long a download may take.
 * @returns {Promise<Source>}
 */
export async function loadSource(scratch, typed, name, seconds) {
  if (TARBALL_URL.test(typed)) return importTarball(scratch, await download(typed, seconds), name);

  const isWholePath = !REMOTE.test(typed) && existsSync(typedPath(typed));
  const [place = '', ref] = isWholePath ? [typed] : typed.replace(/^git\+/, '').split(/#(.*)/);
  const local = place.startsWith('file://') ? fileURLToPath(place) : typedPath(place);
  const isLocal = place.startsWith('file://') || !REMOTE.test(place);
  if (isLocal && !existsSync(local))
    throw new Failure(`${local} does not exist. Name a git URL, a repository or a tarball.`);
  if (isLocal && statSync(local).isFile()) {
    if (ref) throw new Failure(`A tarball holds one version. Leave out #${ref}.`);
    if (statSync(local).size > MAX_TARBALL_BYTES) throw tooLarge();
    return importTarball(scratch, readFileSync(local), name);
  }

  const kinds = ['heads', 'tags'].map((kind) => `+refs/${kind}/*:refs/${name}/${kind}/*`);
  const head = !ref || ref.startsWith('HEAD') ? [`+HEAD:refs/${name}/HEAD`] : [];
  await fetchGit(scratch, isLocal ? local : place, [...kinds, ...head], seconds);
  const commit = commitIn(scratch, name, ref || 'HEAD');
  if (!commit)
    throw new Failure(
      `${shown(place)} has no branch, tag or commit "${ref}". Name one that it has.`,
    );
  return { commit, hasHistory: true };
}

/**
 * @param {Repository} scratch
 * @param {string} name As given to `loadSource`.
 * @param {string} ref
 * @returns {string | undefined}
 */
export function commitIn(scratch, name, ref) {
  const names = ['tags/', 'heads/', ''].map((kind) => `refs/${name}/${kind}${ref}`);
  if (/^[\da-f]{4}/.test(ref)) names.push(ref);
  return names.map((one) => commitNamed(scratch, one)).find(Boolean);
}

/**
 * @param {Repository} scratch
 * @param {string} commit
 * @returns {string | undefined} Its version number, if it is Gatehouse.
 */
export function versionAt(scratch, commit) {
  try {
    const { bin, version } = JSON.parse(
      git(scratch, ['cat-file', 'blob', `${commit}:package.json`]),
    );
    const needed = ['package-lock.json', 'prisma/migrations', bin.gatehouse];
    git(scratch, ['rev-parse', ...needed.map((path) => `${commit}:${path}`), '--']);
    return String(version ?? '0.0.0');
  } catch {
    return undefined;
  }
}

/**
 * @param {string} typed
 * @returns {string} Without the password or token that a URL may hold.
 */
export function shown(typed) {
  return typed.replace(/(?<=:\/\/)[^/]*@/, '').replace(/(?<=:\/\/.*)\?.*/, '');
}

/**
 * @param {string} url
 * @param {number} seconds
 * @returns {Failure}
 */
function tooSlow(url, seconds) {
  return new Failure(
    `${shown(url)} did not arrive within ${seconds} s. Try again, or allow longer with --timeout.`,
  );
}

/**
 * @param {Repository} scratch
 * @param {string} url
 * @param {string[]} refspecs
 * @param {number} seconds
 * @returns {Promise<void>}
 */
async function fetchGit({ folder }, url, refspecs, seconds) {
  // Git's HTTP helper can outlive a killed git, so it has a limit of its own.
  const patience = { GIT_HTTP_LOW_SPEED_LIMIT: '1', GIT_HTTP_LOW_SPEED_TIME: `${seconds + 5}` };
  const flags = ['--quiet', '--no-tags', '--update-shallow', '--no-auto-gc'];
  // The user's own git settings apply here, for their credentials and proxy.
  const child = spawn('git', ['fetch', ...flags, '--', url, ...refspecs], {
    cwd: folder,
    env: { ...gitEnvironment(), ...patience },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let output = '';
  child.stderr.setEncoding('utf8').on('data', (text) => {
    output += text;
  });
  const stop = () => {
    child.kill();
    child.stderr.destroy();
  };
  const [timer, forget] = [setTimeout(stop, seconds * 1000), onShutdown(stop)];
  const [code] = await once(child, 'close');
  clearTimeout(timer);
  forget();
  if (code === 0) return;
  if (child.killed) throw tooSlow(url, seconds);
  throw new Failure(`git cannot fetch ${shown(url)}; its output above says why.`, output);
}

/**
 * @param {string} url
 * @param {number} seconds
 * @returns {Promise<Buffer>}
 */
async function download(url, seconds) {
  const signal = AbortSignal.timeout(seconds * 1000);
  /** @type {(cause: string) => Failure} */
  const failed = (cause) =>
    new Failure(`${shown(url)} cannot be downloaded (${cause}). Download it, and name the file.`);
  try {
    const { ok, status, body } = await fetch(url, { signal });
    if (!ok || !body) throw failed(`status ${status}`);
    const [reader, chunks] = [body.getReader(), /** @type {Uint8Array[]} */ ([])];
    for (let size = 0; size <= MAX_TARBALL_BYTES; ) {
      const { done, value } = await reader.read();
      if (done) return Buffer.concat(chunks);
      chunks.push(value);
      size += value.length;
    }
    throw tooLarge();
  } catch (error) {
    if (error instanceof Failure) throw error;
    if (signal.aborted) throw tooSlow(url, seconds);
    const { cause } = /** @type {{ cause?: NodeJS.ErrnoException }} */ (error);
    throw failed(cause?.code ?? cause?.message ?? 'not a URL that Node can fetch');
  }
}

/**
 * @param {Repository} scratch
 * @param {Buffer} bytes
 * @param {string} name
 * @returns {Source}
 */
function importTarball(scratch, bytes, name) {
  const ref = `refs/${name}/HEAD`;
  const stream = [
    `commit ${ref}\ncommitter Gatehouse <> 0 +0000\ndata 0\n`,
    ...unpack(bytes).flatMap(({ path, isExecutable, contents }) => [
      `M ${isExecutable ? 755 : 644} inline ${path}\ndata ${contents.length}\n`,
      contents,
      '\n',
    ]),
  ];
  const input = Buffer.concat(
    stream.map((one) => (typeof one === 'string' ? Buffer.from(one) : one)),
  );
  git(scratch, ['fast-import', '--quiet'], input);
  return { commit: git(scratch, ['rev-parse', ref]), hasHistory: false };
}
