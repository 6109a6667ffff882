/** @module-tag slow */

import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { compile, LIMITS, readPolicyFile } from '..';

const yaml = readFileSync(new URL('workspace.yaml', import.meta.url), 'utf8');
const read = (content) => readPolicyFile(content, { evaluators: ['isAfterHours'] });

function issuesOf(content, options) {
  try {
    readPolicyFile(content, options);
  } catch (error) {
    if (!error.issues) throw error;
    return error.issues;
  }
  return [];
}

describe.each([
  ['YAML', yaml],
  ['JSON', JSON.stringify(parse(yaml), null, '\t')],
])('%s reads the same', (_format, text) => {
  it.each([
    ['with a BOM', Buffer.from(`\uFEFF${text}`)],
    ['as text with a BOM', `\uFEFF${text}`],
    ['with CRLF', Buffer.from(text.replaceAll('\n', '\r\n'))],
    ['with CR', text.replaceAll('\n', '\r')],
    ['as UTF-16 LE', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['as UTF-16 BE', Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
    ['as UTF-16 without a BOM', Buffer.from(text, 'utf16le')],
  ])('%s', (_name, content) => {
    expect(read(content)).toEqual(read(yaml));
  });
});

it('refuses a legacy code page, where a guess could change a value', () => {
  expect(() => read(Buffer.from(yaml, 'latin1'))).toThrow('Save it as UTF-8');
});

describe('an error has a line and a column', () => {
  it.each([
    ['cardinality: many }', 'cardinality: many', 'SYNTAX', /^19:5$/],
    ['  Service: {}', '  User: {}', 'SYNTAX', /^6:3$/],
    ['    grants:\n      admin', '    grant:\n      admin', 'UNKNOWN_FIELD', /^28:5$/],
    ['admin: [all]', 'admn: [all]', 'UNKNOWN_ROLE', /^29:7$/],
    ['admin: [all]', 'admin: [*]', 'SYNTAX', /^29:15$/],
    ['viewer: [read]', 'viewer: [read, raed]', 'UNKNOWN_ACTION', /^47:22$/],
    ['on_relation: org', 'on_relation: orgs', 'UNKNOWN_RELATION', /^32:42$/],
    [', on_relation: org', '', 'INVALID_RULE', /^32:9$/],
    ['from_global_role: superadmin', 'from_global_role: root', 'UNKNOWN_ROLE', /^31:24$/],
    ['viewer, actor_type: User }', 'viewer, actor_type: Usr }', 'UNKNOWN_RESOURCE', /^33:25$/],
    ['viewer, actor_type: User }', 'viewer }', 'MISSING_FIELD', /^33:9$/],
    ['resource: Organization', 'resource: Organisation', 'UNKNOWN_RESOURCE', /^26:14$/],
    ['$actor.isSuperAdmin', '$user.isSuperAdmin', 'INVALID_CONDITION', /^11:13$/],
    ['effect: permit', 'effect: allow', 'INVALID_EFFECT', /^35:9$/],
    ['{ in: [closed', '{ inn: [closed', 'INVALID_OPERATOR', /^65:43$/],
    ['status: draft', 'status: $draft', 'INVALID_CONDITION', /^69:17$/],
    ['custom: isAfterHours', 'custom: isLate', 'UNKNOWN_EVALUATOR', /^72:37$/],
    ['permissions: [archive]', 'permissions: [archiv]', 'UNKNOWN_ACTION', /^79:23$/],
  ])('%j as %j', (right, wrong, code, position) => {
    const [issue] = issuesOf(yaml.replace(right, wrong.replaceAll('$', '$$$$')), {
      evaluators: ['isAfterHours'],
    });
    expect(issue.code).toBe(code);
    expect(`${issue.line}:${issue.column}`).toMatch(position);
  });

  it('and shows a character that only looks like a space', () => {
    expect(() => readPolicyFile('version:\u00a01\nroles: []')).toThrow(
      'The line is: version:<U+00A0>1',
    );
  });

  it('in JSON too', () => {
    const text =
      '{\r\n  "roles": [\r\n    { "id": "a", "permissions": [], "inherits": ["b"] }\r\n  ]\r\n}';
    expect(() => readPolicyFile(Buffer.from(`\uFEFF${text}`, 'utf16le'))).toThrow(
      'line 3, column 37: roles[0].inherits: There is no role "b".',
    );
  });
});

it.each([
  ['an empty file', '', 'INVALID_TYPE'],
  ['two documents', 'roles: []\n---\npolicies: []', 'SYNTAX'],
  ['a tag', 'roles: !!js/function x', 'SYNTAX'],
  ['a key given twice in JSON', '{ "roles": [], "roles": [] }', 'SYNTAX'],
  ['a prototype', '{ "roles": [{ "__proto__": { "id": "a" } }] }', 'INVALID_TYPE'],
  ['an alias of its own parent', 'roles: &a [*a]', 'SYNTAX'],
  ['too many bytes', new Uint8Array(LIMITS.fileBytes + 1), 'TOO_LARGE'],
  ['too many tokens', `[${'1,'.repeat(LIMITS.fileTokens)}]`, 'TOO_LARGE'],
  ['stray commas', `[${','.repeat(100_000)}]`, 'SYNTAX'],
  ['too many aliases', `a: &a 1\nb: [${'*a,'.repeat(100_000)}]`, 'TOO_LARGE'],
  ['endless nesting', '['.repeat(100_000), 'TOO_DEEP'],
  [
    'a billion laughs',
    [
      'l0: &l0 [ha]',
      ...Array.from({ length: 9 }, (_, n) => `l${n + 1}: &l${n + 1} [${`*l${n},`.repeat(10)}]`),
    ].join('\n'),
    'TOO_LARGE',
  ],
])('refuses %s', (_name, content, code) => {
  expect(issuesOf(content).map((issue) => issue.code)).toEqual([code]);
});

it('takes anchors and merge keys', () => {
  const { definitions } = readPolicyFile(`
    roles:
      - id: a
        permissions: &basics
          - &read { action: read, resource: post }
          - { <<: *read, action: list }
      - { id: b, permissions: *basics }
  `);
  expect(definitions.roles[1].permissions).toEqual([
    { action: 'read', resource: 'post' },
    { action: 'list', resource: 'post' },
  ]);
});

it('takes 10,000 rules', () => {
  const rules = Array.from(
    { length: 10_000 },
    (_, n) => `      - { effect: permit, permissions: [read], when: { $resource.n: ${n} } }`,
  );
  const head =
    'resources:\n  post:\n    roles: [anyone]\n    derived_roles: [{ role: anyone, when: {} }]\n    rules:\n';
  const access = compile(readPolicyFile(head + rules.join('\n')).definitions).for({
    id: 'u',
    roles: [],
  });
  expect(
    [9999, 10_000].map((n) => access.can('read', { type: 'post', attributes: { n } })),
  ).toEqual([true, false]);
});

it('restricts the fields that the file or the code restricts', () => {
  const base = { resources: { post: { fields: ['notes', 'salary'], restricted: ['notes'] } } };
  const { definitions } = readPolicyFile('resources: { post: { restricted: [salary] } }', { base });
  expect(definitions.resources.post.restricted).toEqual(['salary', 'notes']);
});

it('adds to a catalog in code, and is held to it', () => {
  const base = {
    resources: { post: { attributes: { due: 'date' }, actions: ['read', 'update'] } },
    roles: [{ id: 'staff', permissions: [{ action: '*', resource: 'post' }] }],
  };
  const text = (attribute) => `
    resources:
      post:
        rules:
          - { effect: forbid, permissions: [all], when: { $resource.${attribute}: { lt: 2030-01-01 } } }`;
  expect(issuesOf(text('dew'), { base })).toMatchObject([{ code: 'UNKNOWN_ATTRIBUTE', line: 5 }]);

  const access = compile(readPolicyFile(text('due'), { base }).definitions).for({
    id: 'u',
    roles: ['staff'],
  });
  const can = (due) => access.can('update', { type: 'post', attributes: { due: new Date(due) } });
  expect(['2029-12-31', '2030-01-01'].map(can)).toEqual([false, true]);
});
