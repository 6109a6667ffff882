// Who owns a file. Paths are from the project's root, with `/` on every system.

const EXAMPLES = [
  /^(product|server|e2e|test|bench)\/examples(\/|$)/,
  /^app\/(.+\/)?\(examples\)(\/|$)/,
  /^prisma\/schema\/example-[^/]+\.prisma$/,
  /^docs\/examples\.md$/,
];

const PRODUCTS = [
  /^(product|public)(\/|$)/,
  /^app\/(.+\/)?\(product\)(\/|$)/,
  /^auth\.config\.ts$/,
  /^app\/(t\/\[tenant\]\/)?page\.tsx$/,
  /^server\/features\/registry\.ts$/,
];

/**
 * Whether `remove-examples` deletes this file or folder.
 *
 * @param {string} path
 * @returns {boolean}
 */
export function isExample(path) {
  return EXAMPLES.some((one) => one.test(path));
}

/**
 * Whether this file or folder is the product's to change, as the examples are. A file that a
 * product adds elsewhere is its own too, but its path does not show that.
 *
 * @param {string} path
 * @returns {boolean}
 */
export function isProducts(path) {
  return isExample(path) || PRODUCTS.some((one) => one.test(path));
}
