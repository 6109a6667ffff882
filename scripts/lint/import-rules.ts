import { type Import, importsOf } from '../bootstrap/imports.js';
import { isExample, isProducts } from '../bootstrap/ownership.js';
import { LAYERS, partOfServer } from './layers';

// The rules on imports that Biome cannot state, because they go by where a path leads.

/** The text of each source file, by its path from the project's root. */
export type Sources = ReadonlyMap<string, string>;

type Rule = (imported: Import) => string | false | undefined;

const INTERNAL = /^(app|components|e2e|lib|prisma|scripts|server|test)(\/|$)/;
const TEST = /\.(test|test-d|spec)\.tsx?$/;

/** Read on purpose, since a project may have one of its own. */
const REGISTRY = 'server/features/registry';

/** `isOurs` tells our files from those that a product has put among them. */
export function importFaults(sources: Sources, isOurs: (file: string) => boolean): string[] {
  return [...sources].flatMap(([file, text]) => {
    const imports = importsOf(file, text);
    // A test may reach any layer, and check that a released path still works.
    const isOurSource = isOurs(file) && !isProducts(file) && !isShim(text) && !TEST.test(file);
    const ours = isOurSource ? [notDeprecated(sources), inLayers(file), onePlace(file)] : [];
    const rules = isProductCode(file, imports) ? [throughPublicApi] : ours;
    return imports.flatMap((imported) =>
      rules.flatMap((rule) => {
        const fault = imported.path && rule(imported);
        return fault ? `${file}:${imported.line} imports ${imported.name}. ${fault}` : [];
      }),
    );
  });
}

/** A page that was written before there was a public API keeps its imports, until it takes one from there. */
function isProductCode(file: string, imports: readonly Import[]): boolean {
  if (file.startsWith('product/') || file.includes('/(product)/')) return true;
  const isPage = file.startsWith('app/') && isProducts(file);
  return isPage && imports.some(({ path }) => path.startsWith('gatehouse/'));
}

const throughPublicApi: Rule = ({ path }) =>
  INTERNAL.test(path) &&
  !(path.startsWith('app/') && isProducts(path)) &&
  'Product code takes Gatehouse from @/gatehouse/ alone (docs/api.md), and keeps its own modules in product/.';

function inLayers(file: string): Rule {
  const from = partOfServer(file) ?? '';
  return ({ path }) => {
    const to = partOfServer(path);
    if (!to || !LAYERS.includes(from)) return false;
    if (!LAYERS.includes(to)) return `Give server/${to} a place in scripts/lint/layers.ts.`;
    return (
      LAYERS.indexOf(to) > LAYERS.indexOf(from) &&
      `server/${from} comes before server/${to} in scripts/lint/layers.ts.`
    );
  };
}

function onePlace(file: string): Rule {
  const isExempt = file === 'server/product/definition.ts' || /^(bench|e2e|test)\//.test(file);
  return ({ path, kind }) =>
    !isExempt &&
    (/^product(\/|$)/.test(path) || (isExample(path) && kind !== 'lazy')) &&
    'Gatehouse reads the product through server/product/definition.ts alone.';
}

function notDeprecated(sources: Sources): Rule {
  return ({ path, bindings }) => {
    const text = sources.get(`${path}.ts`) ?? sources.get(`${path}.tsx`) ?? '';
    const marked = [...text.matchAll(/@deprecated ([^*]*)\*\/\nexport ([^=(;:]*)/g)];
    const found = marked.find(
      ([, , exported = '']) =>
        exported.startsWith('*') ||
        bindings.some((name) => exported.split(' from ')[0]?.match(/\w+/g)?.includes(name)),
    );
    return path !== REGISTRY && found && `That is deprecated. ${found[1]?.trim()}`;
  };
}

/** A released path that only passes on what has moved. */
function isShim(text: string): boolean {
  return text.startsWith('/** @deprecated');
}
