import { expect, it } from 'vitest';
import { isExample, isProducts } from './ownership.js';
import { withoutExamples } from './without-examples.js';

it.each([
  ['product/examples', 'example'],
  ['product/examples/fleet/feature.ts', 'example'],
  ['server/examples/fleet/feature.ts', 'example'],
  ['app/api/t/[tenant]/(examples)/cars/route.ts', 'example'],
  ['prisma/schema/example-fleet.prisma', 'example'],
  ['product/index.ts', 'product'],
  ['product/examples-of-mine.ts', 'product'],
  ['public/icon.svg', 'product'],
  ['auth.config.ts', 'product'],
  ['app/page.tsx', 'product'],
  ['app/t/[tenant]/page.tsx', 'product'],
  ['app/t/[tenant]/(product)/notes/page.tsx', 'product'],
  ['server/features/registry.ts', 'product'],
  ['app/account/page.tsx', 'Gatehouse'],
  ['server/product/definition.ts', 'Gatehouse'],
  ['scripts/examples/tree.ts', 'Gatehouse'],
  ['prisma/schema/tenants.prisma', 'Gatehouse'],
])('%s belongs to: %s', (path, owner) => {
  expect([isExample(path), isProducts(path)]).toEqual([owner === 'example', owner !== 'Gatehouse']);
});

const IMPORTS = ['cars', 'docs'].map((name) => `import { ${name} } from './${'examples'}/x';\n`);
const definition = (list) => `export const product = defineProduct({ features: [${list}] });\n`;

it.each([
  ['cars, docs', ''],
  ['notes, cars, docs', 'notes'],
  ['cars, notes, docs', 'notes'],
  ['cars, docs, my.cars2, oldcars', 'my.cars2, oldcars'],
  ['\n  cars,\n  notes,\n  docs,\n', '\n  notes,\n'],
  ['\n  cars,\n  docs,\n', ''],
])('takes the examples out of the list %j', (before, after) => {
  expect(withoutExamples(IMPORTS.join('') + definition(before))).toBe(definition(after));
});

it('keeps an example that other code uses', () => {
  const use = 'const { roles } = docs;\n';
  expect(withoutExamples(IMPORTS.join('') + use + definition('cars, docs'))).toBe(
    IMPORTS[1] + use + definition('docs'),
  );
});
