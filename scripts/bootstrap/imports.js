import { posix } from 'node:path';

/**
 * @typedef {object} Import
 * @property {string} name As it is written.
 * @property {string} path From the project's root, without an ending. Empty for a package.
 * @property {string[]} bindings What it takes, where it lists names.
 * @property {'value' | 'type' | 'lazy'} kind
 * @property {number} line
 */

const IMPORT =
  /(?<=^[ \t]*|;[ \t]*)(?:import|export)\s+(type\s)?(?:([^'";=()]*?)\sfrom\s*)?['"]([^'"\n]+)['"]|\bimport\(\s*['"]([^'"\n]+)['"]/gm;

const ENDINGS = ['', '.ts', '.tsx', '.js', '.jsx', '/index.ts', '/index.tsx'];

/** A sample in a comment or in a template string imports nothing. */
const NOT_CODE =
  /\/\*[\s\S]*?\*\/|\/\/.*|'(?:\\.|[^'\\\n])*'|"(?:\\.|[^"\\\n])*"|`(?:\\[\s\S]|[^`\\])*`/g;

/**
 * The imports and re-exports of a source file.
 *
 * @param {string} file From the project's root, with `/` on every system.
 * @param {string} text
 * @returns {Import[]}
 */
export function importsOf(file, text) {
  const code = text.replace(NOT_CODE, (part) =>
    /^['"]/.test(part) && !part.includes('import(') ? part : part.replace(/[^\n]/g, ' '),
  );
  return [...code.matchAll(IMPORT)].map(({ 1: type, 2: list = '', 3: early, 4: late, index }) => {
    const name = early ?? late ?? '';
    return {
      name,
      path: pathOf(name, file).replace(/\.[jt]sx?$|\/index$|\/$/, ''),
      bindings: [...list.matchAll(/[{,]\s*(?:type\s+)?(\w+)/g)].map(([, binding = '']) => binding),
      kind: late ? 'lazy' : type ? 'type' : 'value',
      line: code.slice(0, index).split('\n').length,
    };
  });
}

/**
 * The file that an import leads to.
 *
 * @param {string} path As `importsOf` gives it.
 * @param {(file: string) => unknown} exists
 * @returns {string | undefined}
 */
export function sourceAt(path, exists) {
  return ENDINGS.map((ending) => path + ending).find(exists);
}

/**
 * @param {string} name
 * @param {string} from
 * @returns {string}
 */
function pathOf(name, from) {
  if (name.startsWith('.')) return posix.join(posix.dirname(from), name);
  return name.startsWith('@/') ? posix.normalize(name.slice(2)) : '';
}
