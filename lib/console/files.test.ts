import fc from 'fast-check';
import { expect, it } from 'vitest';
import { asText } from '../authz/conditions/operands';
import { readPolicyFile } from '../authz/files/read';
import { readDefinition, writeDefinition } from './files';

const tricky = fc.constantFrom(
  'no',
  'null',
  '1e3',
  '0x1F',
  '*',
  '- a',
  'a: b',
  '#',
  '2030-01-31',
  '<<',
  ' x ',
  "'",
  '$$5',
  '\u0085',
  '\uFEFF',
  'a\r\nb',
  '\0',
);
const words = fc.oneof(tricky, fc.string({ unit: 'binary', maxLength: 12 }));
const value = fc.oneof(
  words.map(asText),
  fc.integer(),
  fc.boolean(),
  fc.array(words, { maxLength: 3 }),
  fc.constant({ date: '2030-01-31T09:00:00Z' }),
);
const comparison = fc.record({
  field: fc.constant('resource.attributes.status'),
  operator: fc.constantFrom('eq', 'in'),
  value,
});
const conditions = fc.oneof(comparison, fc.record({ any: fc.array(comparison, { maxLength: 2 }) }));
const rule = fc.record({
  actions: fc.constant(['*']),
  resources: fc.constant(['document']),
  conditions,
  metadata: fc.record({ note: words }),
});
const policies = fc.array(rule, { maxLength: 3 }).map((rules) =>
  JSON.parse(
    JSON.stringify({
      id: 'one',
      name: 'One: #1',
      algorithm: 'first-match',
      rules: rules.map((one, index) => ({ id: `${index}`, effect: 'deny', priority: 0, ...one })),
    }),
  ),
);

it.each(['yaml', 'json'])('reads back from %s just what it wrote', (format) => {
  fc.assert(
    fc.property(policies, (policy) => {
      const text = writeDefinition('policies', policy, format);
      expect(readDefinition('policies', new TextEncoder().encode(text))).toEqual(policy);
    }),
    { seed: Number(process.env.SEED ?? 1), numRuns: 300 },
  );
});

it('writes a policy file, and also reads a definition alone, without its scope', () => {
  const role = { id: 'clerk', permissions: [{ action: 'read', resource: 'document' }] };
  expect(readPolicyFile(writeDefinition('roles', role, 'yaml')).definitions.roles).toEqual([role]);
  expect(readDefinition('roles', JSON.stringify({ ...role, scope: 'elsewhere' }))).toEqual(role);
});

it.each([
  ['roles: [{ id: a, permissions: [] }, { id: b, permissions: [] }]', 'one role and nothing else'],
  ['roles: [{ id: a, permissions: [] }]\npolicies: []', 'one role and nothing else'],
  ['id: a\npermissions:\n  - action: read\n    resorce: car', 'line 4'],
  ['id: [', 'line 1'],
  ['', 'must be'],
])('refuses %j', (text, message) => {
  expect(() => readDefinition('roles', text)).toThrow(message);
});
