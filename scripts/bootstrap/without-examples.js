/** With the comment that excuses it to the linter. */
const EXAMPLE_IMPORT =
  /^(?:\/\/ biome-ignore .*\r?\n)?import \{([^}]+)\} from '[^']*\/examples\/[^']*';\r?\n/gm;

/** The inside of the list of features, in product/index.ts or in a registry.ts. */
const FEATURES = /(?<=\bfeatures: \[|\bconst registered = \[)[^\]]*/;

/**
 * The text of product/index.ts, or of a registry.ts, without the examples' imports and their
 * entries in its list of features. An import stays, with its entry, while other code uses its name.
 *
 * @param {string} text
 * @returns {string}
 */
export function withoutExamples(text) {
  let result = text;
  for (const [statement, list = ''] of text.matchAll(EXAMPLE_IMPORT)) {
    const names = [...(list.match(/\w+(?=\s*(,|$))/g) ?? [])];
    const rest = names.reduce(unlisted, result.replace(statement, ''));
    const code = rest.replace(/\/\/.*|'[^'\n]*'/g, '');
    if (!names.some((name) => new RegExp(`\\b${name}\\b`).test(code))) result = rest;
  }
  return result;
}

/**
 * @param {string} text
 * @param {string} name
 * @returns {string}
 */
function unlisted(text, name) {
  const entry = new RegExp(
    String.raw`\r?\n *${name},(?=\r?\n)|(?<![\w.])${name}, *|(^|, *)${name}$`,
  );
  return text.replace(FEATURES, (list) => list.replace(entry, '').replace(/^\s+$/, ''));
}
