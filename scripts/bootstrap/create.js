import {
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, join } from 'node:path';
import { ROOT, typedPath } from './checkout.js';
import { npm } from './children.js';
import { Failure } from './lifetime.js';
import { commitTree, git, identityIn } from './upgrade/git.js';
import { fingerprintOf, RECORD, recordText } from './upgrade/record.js';

// npm packs neither a lock file nor a .gitignore by itself. So package.json names the first as its
// `main`, which is always packed, and .gitignore un-ignores itself. npm unpacks that as .npmignore.

/**
 * Copies this project into a new or empty folder. Its first command installs the packages.
 *
 * @param {string[]} args
 * @returns {Promise<void>}
 */
export async function create([typed, ...more]) {
  if (!typed || typed.startsWith('-') || more.length > 0)
    throw new Failure('Name one folder for the project: gatehouse create my-app');
  const folder = typedPath(typed);
  if (existsSync(folder) && (!statSync(folder).isDirectory() || readdirSync(folder).length > 0))
    throw new Failure(`${folder} is taken. Name a new or empty folder.`);
  const files = await projectFiles();
  if (!files.includes('package-lock.json'))
    throw new Failure('This package came without its lock file. Use `git clone` instead.');

  const wasThere = existsSync(folder);
  try {
    for (const file of files)
      cpSync(join(ROOT, file), join(folder, file === '.npmignore' ? '.gitignore' : file));
    const what = nameAndCommit(folder);
    console.log(`Made ${folder}, ${what}\nIn it, run:\n\n  npm start\n`);
  } catch (error) {
    const made = wasThere ? readdirSync(folder).map((name) => join(folder, name)) : [folder];
    for (const path of made.filter(existsSync)) rmSync(path, { recursive: true });
    const { code, message } = /** @type {NodeJS.ErrnoException} */ (error);
    throw new Failure(`${folder} cannot be written (${code ?? message}). Name another folder.`);
  }
}

/**
 * What npm would pack, which leaves out the secrets and data of a checkout.
 *
 * @returns {Promise<string[]>}
 */
async function projectFiles() {
  /** @type {Record<string, { files: { path: string }[] }>} */
  const packed = JSON.parse(await npm(['pack', '--dry-run', '--json', '--silent']));
  const files = Object.values(packed)
    .flatMap((one) => one.files.map(({ path }) => path))
    .filter((path) => path !== RECORD);
  return files.includes('.gitignore') ? files : [...files, '.npmignore'];
}

/**
 * Commits the untouched files first. That commit is the base from which `upgrade` merges.
 *
 * @param {string} folder
 * @returns {string} What the folder now is.
 */
function nameAndCommit(folder) {
  try {
    git({ folder }, ['init', '--quiet']);
    const repository = { folder, env: identityIn({ folder }) };
    /** @type {(parents: string[], message: string) => string} */
    const commitAll = (parents, message) => {
      git(repository, ['add', '--all', '--force']);
      return commitTree(repository, git(repository, ['write-tree']), parents, message);
    };
    const { version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const base = commitAll([], `Gatehouse ${version}`);
    rename(folder);
    const fingerprint = fingerprintOf(repository, base);
    writeFileSync(join(folder, RECORD), recordText({ version, fingerprint }));
    git(repository, ['update-ref', 'HEAD', commitAll([base], 'Name the project')]);
    return 'a git repository with everything committed.';
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    for (const path of ['.git', RECORD])
      rmSync(join(folder, path), { recursive: true, force: true });
    rename(folder);
    const cause = error.output.trim() || error.message;
    return `without a git repository: ${cause}\nKeep this version's tarball or commit id. The first upgrade will need it as --base.`;
  }
}

/**
 * @param {string} folder
 * @returns {void}
 */
function rename(folder) {
  const words = basename(folder)
    .toLowerCase()
    .match(/[a-z\d]+/g) ?? ['app'];
  const name = words.join('-').slice(0, 100);
  for (const file of ['package.json', 'package-lock.json'].map((one) => join(folder, one))) {
    const json = JSON.parse(readFileSync(file, 'utf8'));
    for (const named of [json, json.packages?.[''] ?? {}]) named.name = name;
    writeFileSync(file, `${JSON.stringify(json, null, 2)}\n`);
  }
}
