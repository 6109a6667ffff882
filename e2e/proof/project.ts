import { execFile, execFileSync } from 'node:child_process';
import {
  existsSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify, stripVTControlCharacters } from 'node:util';
import { ROOT } from '@/scripts/bootstrap/checkout.js';
import { NO_SETTINGS } from '@/test/settings';

/** Beside node_modules, since a hard link cannot leave its file system. */
export const WORKSHOP = join(ROOT, '.cache', 'proof');

/** What would make a test runner in the project take itself for one of this run's workers. */
const OF_THIS_RUN = /^(PW|PLAYWRIGHT_TEST|TEST_|E2E_|VITEST|npm_|GIT_|FORCE_COLOR$|PROOF_)/;

const ENV = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !OF_THIS_RUN.test(name))),
  ...NO_SETTINGS,
  ...{ GIT_AUTHOR_NAME: 'Test', GIT_AUTHOR_EMAIL: 'test@localhost' },
  ...{ GIT_COMMITTER_NAME: 'Test', GIT_COMMITTER_EMAIL: 'test@localhost' },
};

/** The files and commands of a folder. */
export function folderAt(path) {
  const git = (...args) =>
    execFileSync('git', ['-c', 'commit.gpgsign=false', ...args], { cwd: path, env: ENV })
      .toString()
      .trimEnd();
  const folder = {
    path,
    git,
    has: (file) => existsSync(join(path, file)),
    read: (file) => readFileSync(join(path, file), 'utf8'),
    remove: (file) => rmSync(join(path, file), { recursive: true }),
    write(files) {
      for (const [file, text] of Object.entries(files)) {
        mkdirSync(dirname(join(path, file)), { recursive: true });
        writeFileSync(join(path, file), text);
      }
    },
    replace(file, part, replacement) {
      const text = folder.read(file).replace(part, replacement);
      if (text === folder.read(file)) throw new Error(`${file} has no ${part}.`);
      folder.write({ [file]: text });
    },
    commit(message) {
      git('add', '--all');
      git('commit', '--quiet', '--no-verify', `--message=${message}`);
      return git('rev-parse', 'HEAD');
    },
    attempt: (...args) =>
      promisify(execFile)(process.execPath, args, { cwd: path, env: ENV, maxBuffer: 2 ** 26 })
        .catch((error) => error)
        .then(({ code = 0, stdout, stderr }) => ({
          code,
          output: stripVTControlCharacters(stdout + stderr),
        })),
    /** Gives the output of a script that must succeed. */
    async node(...args) {
      const { code, output } = await folder.attempt(...args);
      if (code !== 0) throw new Error(`${args.join(' ')} failed:\n${output}`);
      return output;
    },
    gatehouse: (...args) => folder.node('scripts/run.js', ...args),
  };
  return folder;
}

/** A project from `create`, with the packages of this one. */
export async function createProject(name) {
  const path = join(WORKSHOP, name);
  rmSync(path, { recursive: true, force: true });
  await folderAt(ROOT).gatehouse('create', path);
  linkTree(join(ROOT, 'node_modules'), join(path, 'node_modules'));
  return folderAt(path);
}

export function discardProject(name) {
  const path = join(WORKSHOP, name);
  if (process.env.PROOF_KEEP) console.log(`Kept ${path}`);
  else rmSync(path, { recursive: true, force: true, maxRetries: 5 });
}

/** File by file, because the bundler follows no link out of the project. It leaves out caches. */
function linkTree(from, to) {
  mkdirSync(to);
  for (const entry of readdirSync(from, { withFileTypes: true })) {
    if (/^\.(cache|vite.*)$/.test(entry.name)) continue;
    const [source, target] = [join(from, entry.name), join(to, entry.name)];
    if (entry.isDirectory()) linkTree(source, target);
    else if (entry.isSymbolicLink()) symlinkSync(readlinkSync(source), target);
    else linkSync(source, target);
  }
}
