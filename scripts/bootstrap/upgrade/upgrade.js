import { parseArgs } from 'node:util';
import { STARTED_IN } from '../checkout.js';
import { Failure } from '../lifetime.js';
import { exclusively } from '../lock.js';
import { COMMANDS } from '../usage.js';
import { apply, HalfApplied } from './apply.js';
import { findBase, refuseAfterRevert, requireNewer, sharedCommit } from './base.js';
import { ask, commitTree, filesOf, isAncestor, store } from './git.js';
import { merge } from './merge.js';
import { refuseClashes, skipRemovedTables } from './migrations.js';
import { discountOldRemoval } from './old-removal.js';
import { changedDependencies, mergePackages } from './packages.js';
import { keepProductFiles } from './product-files.js';
import { cleanHead, projectAround, scratchFor } from './project.js';
import { fingerprintOf, RECORD, recordAt, recordText } from './record.js';
import { mergeSchemas } from './schema.js';
import { differingPaths, settle } from './sides.js';
import { loadSource, shown, versionAt } from './source.js';
import { summary } from './summary.js';

/** @typedef {{ source: string, base?: string, seconds: number }} Request */

/**
 * Merges a newer Gatehouse into the project in the current folder, which need not be the one that
 * this file is in.
 *
 * @param {string[]} args
 * @returns {Promise<number>} The exit code, which is 1 when there are conflicts.
 */
export async function upgrade(args) {
  const request = readRequest(args);
  try {
    const project = projectAround(STARTED_IN);
    let code = 1;
    await exclusively(project.folder, async () => {
      code = await upgradeProject(project, request);
    });
    return code;
  } catch (error) {
    if (!(error instanceof Failure) || error instanceof HalfApplied) throw error;
    throw new Failure(`${error.message} Nothing is changed.`, error.output);
  }
}

/**
 * @param {import('./git.js').Repository} project
 * @param {Request} request
 * @returns {Promise<number>}
 */
async function upgradeProject(project, { source, base: named, seconds }) {
  const head = cleanHead(project);
  const scratch = scratchFor(project);
  console.log(`Reading ${shown(source)}`);
  const next = await loadSource(scratch, source, 'next', seconds);
  const version = versionAt(scratch, next.commit);
  if (!version)
    throw new Failure(`${shown(source)} is not Gatehouse. Name its repository or a tarball of it.`);
  const name = `Gatehouse ${version}${next.hasHistory ? ` at ${next.commit.slice(0, 7)}` : ''}`;

  const upgrade = { project, scratch, head, next };
  if (!named) refuseAfterRevert(upgrade);
  const fingerprint = fingerprintOf(scratch, next.commit);
  const isTakenIn =
    recordAt(scratch, head)?.fingerprint === fingerprint || isAncestor(scratch, next.commit, head);
  const base = isTakenIn ? undefined : await findBase(upgrade, named, seconds);
  if (!base || fingerprintOf(scratch, base.commit) === fingerprint) {
    console.log(`This project already has all of ${name}. Nothing is changed.`);
    return 0;
  }
  requireNewer(upgrade, base);

  const original = {
    base: filesOf(scratch, base.commit),
    project: filesOf(scratch, head),
    next: filesOf(scratch, next.commit),
  };
  const sides = structuredClone(original);
  const commit = next.hasHistory ? next.commit : undefined;
  settle(sides, RECORD, store(scratch, recordText({ version, commit, fingerprint })));
  // npm never packs these files, so their absence on any side says nothing.
  for (const path of differingPaths(sides).filter((one) => /(^|\/)\.npmrc$/.test(one))) {
    if (Object.values(sides).some((side) => !side.has(path)))
      settle(sides, path, sides.project.get(path));
  }
  discountOldRemoval(scratch, sides);
  const kept = keepProductFiles(scratch, sides);
  const trimmed = skipRemovedTables(scratch, sides, original);
  refuseClashes(scratch, sides);
  mergeSchemas(scratch, sides);
  const needsInstall = mergePackages(scratch, sides);
  const merged = merge(scratch, sides);

  const theirs = commitToMerge(upgrade, base.commit, name);
  const { origin } = base;
  const manifests = merged.conflicts.has('package.json') ? sides.next : merged.files;
  const dependencies = changedDependencies(scratch, original.project, manifests);
  apply(upgrade, merged, theirs, `Upgrade to ${name}`);
  console.log(
    summary({
      name,
      origin,
      head,
      theirs,
      original,
      merged,
      kept,
      trimmed,
      dependencies,
      needsInstall,
    }),
  );
  return merged.conflicts.size > 0 ? 1 : 0;
}

/**
 * A clone merges Gatehouse's own commit, so that `git merge` still works there. Any other project
 * gets the untouched files as one commit, and so carries the next upgrade's base in its history.
 *
 * @param {import('./base.js').Upgrade} upgrade
 * @param {string} base
 * @param {string} name
 * @returns {string}
 */
function commitToMerge(upgrade, base, name) {
  const { scratch, head, next } = upgrade;
  // A commit that seems to have no parents is where a shallow source is cut off.
  const isWhole = ask(scratch, ['rev-list', '--max-parents=0', next.commit, `^${head}`]) === '';
  if (isWhole && sharedCommit(upgrade)) return next.commit;
  const parents = isAncestor(scratch, base, head) ? [base] : [];
  return commitTree(scratch, `${next.commit}^{tree}`, parents, name);
}

/**
 * @param {string[]} args
 * @returns {Request}
 */
function readRequest(args) {
  /** @type {(fault: string) => Failure} */
  const refusal = (fault) =>
    new Failure(`${fault} Usage: npm run gatehouse -- upgrade ${COMMANDS.upgrade[0]}`);
  if (args.some((arg) => arg.length > 1000 || /\p{Cc}/u.test(arg)))
    throw refusal('An argument is one line of at most 1,000 characters.');

  const options = /** @type {const} */ ({ base: { type: 'string' }, timeout: { type: 'string' } });
  const { values, positionals } = parseArgs({ args, options, strict: false });
  const { base, timeout = '120', ...unknown } = values;
  const [[option], [source]] = [Object.keys(unknown), positionals];
  if (option) throw refusal(`There is no option --${option}.`);
  if (!source || positionals.length > 1) throw refusal('Name one git URL or tarball.');
  if (typeof base === 'boolean' || base === '')
    throw refusal('--base takes a commit or a tarball.');
  if (!/^[1-9]\d*$/.test(String(timeout)) || Number(timeout) > 3600)
    throw refusal('--timeout takes 1 to 3600 seconds.');
  return { source, base, seconds: Number(timeout) };
}
