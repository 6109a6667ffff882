import { gunzipSync } from 'node:zlib';
import { Failure } from '../lifetime.js';

// A tarball is read in memory and handed to git. No entry is ever written to a path of its choosing.

export const MAX_TARBALL_BYTES = 200 * 2 ** 20;

const BLOCK = 512;

const CURE = 'Make it with `npm pack` or `git archive`.';

/** @typedef {{ path: string, isExecutable: boolean, contents: Buffer }} Entry */

/**
 * The files of a tarball, gzipped or not, as a checkout would have them.
 *
 * @param {Buffer} bytes
 * @returns {Entry[]}
 */
export function unpack(bytes) {
  const entries = [...entriesOf(bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzip(bytes) : bytes)];
  for (const { path } of entries) {
    const isOdd = (/** @type {string} */ part) =>
      /^(\.{0,2}|\.git|node_modules)$|[\p{Cc}\\":]/iu.test(part);
    if (path.split('/').some(isOdd))
      throw new Failure(
        `The tarball has the path ${JSON.stringify(path)}, which no version has. ${CURE}`,
      );
  }

  // npm and GitHub put everything in one folder. `git archive` does so only when asked.
  const top = `${entries[0]?.path.split('/')[0]}/`;
  const cut = entries.every(({ path }) => path.startsWith(top)) ? top.length : 0;
  const files = entries.map((entry) => ({ ...entry, path: entry.path.slice(cut) }));
  if (files.some(({ path }) => path === '.gitignore')) return files;
  return files.map((file) => (file.path === '.npmignore' ? { ...file, path: '.gitignore' } : file));
}

/**
 * @param {Buffer} bytes
 * @returns {Buffer}
 */
function gunzip(bytes) {
  try {
    return gunzipSync(bytes, { maxOutputLength: MAX_TARBALL_BYTES });
  } catch (error) {
    const { code } = /** @type {NodeJS.ErrnoException} */ (error);
    throw code === 'ERR_BUFFER_TOO_LARGE' ? tooLarge() : damaged();
  }
}

/** @returns {Failure} */
export function tooLarge() {
  return new Failure(`The tarball holds more than ${MAX_TARBALL_BYTES / 2 ** 20} MiB. ${CURE}`);
}

/** @returns {Failure} */
function damaged() {
  return new Failure(`That is not a tarball, or it is cut short. ${CURE}`);
}

/**
 * @param {Buffer} tar
 * @returns {Generator<Entry>}
 */
function* entriesOf(tar) {
  /** @type {string | undefined} A long path comes in an entry of its own, before its file. */
  let longPath;
  for (let at = 0; ; ) {
    const header = tar.subarray(at, at + BLOCK);
    if (header.length < BLOCK) throw damaged();
    if (header.every((byte) => byte === 0)) return;

    /** @type {(start: number, length: number) => string} */
    const field = (start, length) => upToNul(header.subarray(start, start + length));
    const sum = header.reduce(
      (all, byte, index) => all + (index >= 148 && index < 156 ? 32 : byte),
      0,
    );
    const size = Number.parseInt(field(124, 12), 8);
    const contents = tar.subarray(at + BLOCK, at + BLOCK + size);
    if (sum !== Number.parseInt(field(148, 8), 8) || contents.length !== size) throw damaged();
    at += BLOCK + Math.ceil(size / BLOCK) * BLOCK;

    const type = field(156, 1) || '0';
    if (type === 'x') longPath = /^\d+ path=(.*)$/m.exec(String(contents))?.[1];
    if (type === 'L') longPath = upToNul(contents);
    if ('xLg'.includes(type)) continue;

    const prefix = field(257, 6) === 'ustar' ? field(345, 155) : '';
    const path = (longPath ?? (prefix && `${prefix}/`) + field(0, 100)).replace(/^\.\//, '');
    longPath = undefined;
    if (type === '5') continue;
    if (type !== '0')
      throw new Failure(`${JSON.stringify(path)} in the tarball is a link or a device. ${CURE}`);
    yield { path, isExecutable: (Number.parseInt(field(100, 8), 8) & 0o100) !== 0, contents };
  }
}

/**
 * @param {Buffer} bytes
 * @returns {string}
 */
function upToNul(bytes) {
  return String(bytes).replace(/\0.*/s, '');
}
