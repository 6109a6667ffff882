import { Failure } from '../lifetime.js';
import { isExample, isProducts } from '../ownership.js';
import { ask, commitNamed, commitsIn, filesOf, git, isAncestor } from './git.js';
import { migrationsIn } from './migrations.js';
import { compareVersions } from './packages.js';
import { findVersion, fingerprintOf, RECORD, recordAt } from './record.js';
import { commitIn, isSource, loadSource, shown, versionAt } from './source.js';

// The base is the untouched version of Gatehouse that a project last took in. What differs from it
// is the project's own work, so a wrong base would undo that work.

/**
 * @typedef {object} Upgrade
 * @property {import('./git.js').Repository} project
 * @property {import('./git.js').Repository} scratch
 * @property {string} head The project's commit.
 * @property {import('./source.js').Source} next The version to take in, under `refs/next/`.
 */

/** @typedef {{ commit: string, origin: string }} Base `origin` tells the user how it was found. */

const ALL_OF_SOURCE = '--glob=refs/next/*';

/**
 * @param {Upgrade} upgrade
 * @param {string | undefined} typed The value of --base.
 * @param {number} seconds
 * @returns {Promise<Base>}
 */
export async function findBase(upgrade, typed, seconds) {
  const { project, scratch, head, next } = upgrade;
  const record = recordAt(scratch, head);
  if (!record && typed) return namedBase(upgrade, typed, seconds);

  const shared = next.hasHistory ? sharedCommit(upgrade) : clonedCommit(upgrade);
  // A plain `git merge` since the last upgrade leaves the record behind.
  const recordedIn = record && git(scratch, ['rev-list', '-1', head, '--', RECORD]);
  if (shared && !(recordedIn && isAncestor(scratch, shared, recordedIn)))
    return { commit: shared, origin: `commit ${shared.slice(0, 7)}, the merge base` };

  const isShallow = git(project, ['rev-parse', '--is-shallow-repository']) === 'true';
  const cure = `${isShallow ? 'Run `git fetch --unshallow`, or name' : 'Name'} it with --base <commit or tarball>.`;
  if (!record)
    throw new Failure(`Nothing shows which version of Gatehouse this project came from. ${cure}`);

  const commit =
    findVersion(project, record.fingerprint, ['--all']) ??
    findVersion(scratch, record.fingerprint, [ALL_OF_SOURCE]);
  if (commit) {
    const unused = typed ? ', so --base was not used' : '';
    return { commit, origin: `the version that ${RECORD} records${unused}` };
  }
  const version = `Gatehouse ${record.version}${record.commit ? ` at ${record.commit}` : ''}`;
  if (!typed) {
    throw new Failure(
      `This project is based on ${version}, which its ${isShallow ? 'shallow' : 'squashed or rewritten'} history does not hold. ${cure}`,
    );
  }
  const named = await namedBase(upgrade, typed, seconds);
  if (fingerprintOf(scratch, named.commit) === record.fingerprint) return named;
  throw new Failure(
    `${shown(typed)} is not the ${version} that ${RECORD} records. Name that one, or delete the record to use this one.`,
  );
}

/**
 * @param {Upgrade} upgrade
 * @returns {string | undefined} The newest commit that both the project and the source have.
 */
export function sharedCommit({ scratch, head, next }) {
  return ask(scratch, ['merge-base', head, next.commit]);
}

/**
 * In a clone, git goes on counting a reverted merge as taken in, and would skip its changes for good.
 *
 * @param {Upgrade} upgrade
 * @returns {void}
 */
export function refuseAfterRevert(upgrade) {
  const { scratch, head } = upgrade;
  const changes = commitsIn(scratch, ['--first-parent', '--max-count=2', head, '--', RECORD]);
  /** @type {(commit: string) => string | undefined} */
  const blobAt = (commit) => ask(scratch, ['rev-parse', '--verify', `${commit}:${RECORD}`]);
  const [last, earlier] = changes;
  if (!last || !earlier || blobAt(last) !== blobAt(`${earlier}^`)) return;
  const merged = commitNamed(scratch, `${earlier}^2`);
  if (!merged || !isAncestor(scratch, merged, sharedCommit(upgrade) ?? `${earlier}^`)) return;
  throw new Failure(
    `Commit ${last.slice(0, 7)} undid an upgrade that git still counts as merged. Run \`git revert ${last.slice(0, 7)}\` first.`,
  );
}

/**
 * Refuses a source that would take the project back.
 *
 * @param {Upgrade} upgrade
 * @param {Base} base
 * @returns {void}
 */
export function requireNewer({ scratch, head, next }, base) {
  /** @type {(evidence: string) => Failure} */
  const older = (evidence) =>
    new Failure(
      `The source is older than this project's base (${base.origin}): ${evidence}. Name a newer version.`,
    );
  const fingerprint = fingerprintOf(scratch, base.commit);
  if (findVersion(scratch, fingerprint, [next.commit])) return;
  const elsewhere = findVersion(scratch, fingerprint, [ALL_OF_SOURCE]);
  if (elsewhere) throw older(`its history lacks commit ${elsewhere.slice(0, 7)}`);

  // With no history to tell by, the contents have to.
  const [from = '', to = ''] = [base, next].map(({ commit }) => versionAt(scratch, commit));
  if (compareVersions(to, from) < 0) throw older(`it is ${to}, and the base is ${from}`);
  const kept = migrationsIn(filesOf(scratch, next.commit));
  const lost = migrationsIn(filesOf(scratch, base.commit)).find((path) => !kept.includes(path));
  if (lost) throw older(`it lacks ${lost}`);
  if (findVersion(scratch, fingerprintOf(scratch, next.commit), [head]))
    throw older('the project had it before');
}

/**
 * @param {Upgrade} upgrade
 * @param {string} typed
 * @param {number} seconds
 * @returns {Promise<Base>}
 */
async function namedBase({ project, scratch }, typed, seconds) {
  const commit = isSource(typed)
    ? (await loadSource(scratch, typed, 'base', seconds)).commit
    : (commitNamed(project, typed) ?? commitIn(scratch, 'next', typed));
  if (!commit) {
    throw new Failure(
      `--base ${typed} is no file, and no commit of this project or the source. Name a tarball, or <git URL>#<commit>.`,
    );
  }
  if (!versionAt(scratch, commit))
    throw new Failure(
      `--base ${shown(typed)} is not Gatehouse. Name the version you started from.`,
    );
  return { commit, origin: `${shown(typed)}, from --base` };
}

/**
 * A tarball has no history, so a clone's merge base is sought on its remotes. A remote may hold the
 * product's own work, though. Gatehouse's commits each come nearer to the new version and a
 * product's move away from it, so a commit counts only if it is nearer than those before it.
 *
 * @param {Upgrade} upgrade
 * @returns {string | undefined}
 */
function clonedCommit({ project, scratch, head, next }) {
  /** @type {(commit: string) => number} The lines that differ. */
  const distance = (commit) => {
    const counts = git(scratch, ['diff-tree', '-r', '-M', '--shortstat', commit, next.commit]);
    return (counts.match(/\d+(?= (insertion|deletion))/g) ?? []).reduce((sum, n) => sum + +n, 0);
  };
  /** @type {(commit: string) => string | undefined} */
  const nameAt = (commit) =>
    ask(scratch, ['cat-file', 'blob', `${commit}:package.json`])?.match(/"name": *"(.*?)"/)?.[1];

  const tips = commitsIn(project, ['--no-walk', '--remotes']).slice(0, 20);
  const shared = new Set(tips.flatMap((tip) => ask(project, ['merge-base', head, tip]) ?? []));
  const [nearest] = [...shared]
    .filter((commit) => nameAt(commit) === nameAt(next.commit) && !recordAt(scratch, commit))
    .map((commit) => ({ commit, lines: distance(commit) }))
    .sort((a, b) => a.lines - b.lines);
  if (!nearest) return undefined;
  // What was merged in may be older than many commits of the product's.
  const merges = commitsIn(scratch, ['--merges', '--max-count=20', nearest.commit]);
  const parents = merges.map((commit) => `${commit}^@`);
  const before = [
    ...commitsIn(scratch, ['--max-count=20', `${nearest.commit}^@`]),
    ...(merges.length > 0 ? commitsIn(scratch, ['--no-walk', ...parents]) : []),
  ];
  const [had, has] = [filesOf(scratch, nearest.commit), filesOf(scratch, next.commit)];
  if ([...had.keys()].some((path) => isProducts(path) && !isExample(path) && !has.has(path)))
    return undefined;
  const isOurs = before.length > 0 && before.every((commit) => distance(commit) > nearest.lines);
  return isOurs ? nearest.commit : undefined;
}
