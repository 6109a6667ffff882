import { store, textsOf } from './git.js';
import { differingPaths, pathsIn } from './sides.js';

// The first `remove-examples` also edited files of ours, and deleted itself. Those edits are not
// the project's work. Making them in the base too lets the new version replace them.

const COMMAND = 'scripts/commands/remove-examples.ts';

/** @type {Record<string, (text: string) => string>} */
const EDITS = {
  'scripts/bootstrap/usage.js': (text) => text.replace(/^ *'remove-examples': \[[^\]]*\],\n/m, ''),
  'scripts/commands/bench.ts': (text) => {
    const imports = /^(?:\/\/ biome-ignore .*\n)?import \{([^}]+)\} from '.*\/examples\/.*';\n/gm;
    const names = [...text.matchAll(imports)].flatMap(([, list]) => list?.match(/\w+/g) ?? []);
    return text.replace(imports, '').replace(new RegExp(`^.*: (${names.join('|')}),\\n`, 'gm'), '');
  },
  'biome.json': (text) => text.replace(/,\s*\{\s*"group": \["\*\*\/examples\/\*\*"\],[^}]*\}/, ''),
};

/**
 * @param {import('./git.js').Repository} scratch
 * @param {import('./sides.js').Sides} sides
 * @returns {void}
 */
export function discountOldRemoval(scratch, sides) {
  const { base, project } = sides;
  if (!base.has(COMMAND) || project.has(COMMAND) || base.has('product/index.ts')) return;

  for (const path of [COMMAND, ...pathsIn(base, 'scripts/examples/')])
    if (!project.has(path)) base.delete(path);
  for (const path of differingPaths(sides)) {
    const edit = path.endsWith('.md') ? unlinked : EDITS[path];
    if (!edit || !base.has(path) || !project.has(path)) continue;
    if (base.get(path) === project.get(path)) continue;
    const [text = ''] = textsOf(scratch, [base.get(path)]);
    base.set(path, store(scratch, edit(text)));
  }
}

/**
 * @param {string} page
 * @returns {string}
 */
function unlinked(page) {
  const link = String.raw`\[([^\]]*)\]\((?:[./]*docs/|\./)?(?:examples\.md[^)]*|(?:developing\.md)?#removing-the-examples)\)`;
  return page
    .replace(/^## Removing the examples\n(?:(?!## ).*\n)*/m, '')
    .replace(/^\| `remove-examples` .*\n/m, '')
    .replace(/, removing the examples(.*?)\|$/m, (cell, rest) => `${rest.padEnd(cell.length - 1)}|`)
    .replace(new RegExp(String.raw`^\| ${link} .*\n`, 'gm'), '')
    .replace(new RegExp(`, as ${link} do\\b`, 'g'), '')
    .replace(new RegExp(link, 'g'), '$1');
}
