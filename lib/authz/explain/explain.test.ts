import { expect, it } from 'vitest';
import { defineCatalog } from '..';

const { role, policy, compile } = defineCatalog({});
const authz = compile({
  roles: [
    role('viewer').grant('read', 'post').build(),
    role('editor').inherits('viewer').grant('delete', 'post').build(),
    role('admin').inherits('editor').build(),
  ],
  policies: [
    policy('owners')
      .rule('others', (r) =>
        r
          .deny()
          .on('delete')
          .of('post')
          .when((w) =>
            w.neq('resource.attributes.ownerId', '$subject.id').not((n) => n.roles('root')),
          ),
      )
      .rule('comments', (r) => r.deny().of('comment'))
      .build(),
    policy('billing')
      .target({ resources: ['invoice'] })
      .rule('all', (r) => r.deny())
      .build(),
    policy('secret')
      .scope('globex')
      .rule('all', (r) => r.deny())
      .build(),
  ],
});
const subject = { id: 'u1', roles: [], scopedRoles: [{ role: 'admin', scope: 'acme' }] };
const explain = (attributes) =>
  authz.for(subject, { scope: 'acme' }).explain('delete', { type: 'post', id: '1', attributes });

it('reads as a summary', () => {
  expect(explain({ ownerId: 'u2' }).summary.split('\n')).toEqual([
    'DENIED: "u1" -> delete on post "1" in "acme"',
    '  Roles: admin (in this scope), editor (in this scope, through admin), viewer (in this scope, through admin > editor)',
    '  __rbac__ [deny-overrides]: allow (1 of 2 rules match)',
    '    allow editor[0]: matches',
    '  owners [deny-overrides]: deny (1 of 2 rules match)',
    '    deny others: matches',
    '      [true] resource.attributes.ownerId neq "u1" (actual: "u2")',
    '      [true] none of',
    '        [false] subject.roles in ["root"] (actual: ["admin","editor","viewer"])',
    '  Result: Denied by the rule "others" of the policy "owners".',
  ]);
});

it("traces every policy and rule, but none of another scope's", () => {
  expect(explain({ ownerId: 'u1' })).toMatchObject({
    decision: { allowed: true, effect: 'allow', policy: '__rbac__', rule: 'editor[0]' },
    request: { action: 'delete', resourceType: 'post', resourceId: '1', scope: 'acme' },
    subject: { id: 'u1', roles: [], scopedRolesApplied: ['admin', 'editor', 'viewer'] },
    roles: [
      { role: 'admin' },
      { role: 'editor' },
      { source: 'scope', path: ['admin', 'editor', 'viewer'] },
    ],
    policies: [
      {
        result: 'allow',
        decidingRuleId: 'editor[0]',
        rules: [{ actionMatch: false }, { matched: true }],
      },
      {
        policyId: 'owners',
        result: 'abstain',
        rules: [
          // The second condition is traced although the first has settled it.
          {
            conditionsMet: false,
            conditions: {
              children: [{ expected: 'u1', actual: 'u1', result: false }, { result: true }],
            },
          },
          { actionMatch: true, resourceMatch: false, conditionsMet: true, matched: false },
        ],
      },
      { policyId: 'billing', targetMatch: false, rules: [] },
    ],
  });
});

it('shows why a condition is unknown', () => {
  const { decision, policies } = explain({ author: 'u1' });
  const note = 'resource.attributes.ownerId or subject.id is missing or does not suit "neq"';
  expect(policies[1].rules[0].conditions.children[0]).toMatchObject({
    actual: null,
    result: null,
    note,
  });
  expect(decision.reason).toContain(note);
});

it('lets nothing be changed or forged through a trace', () => {
  explain({}).policies[1].rules[0].conditions.children[1].children[0].expected.push('admin');
  expect(explain({ ownerId: 'u2' }).decision.allowed).toBe(false);

  const { summary } = authz.for({ id: 'u', roles: ['x\nALLOWED'] }).explain('read', 'post');
  expect(summary).not.toMatch(/^ALLOWED/m);
});

it('says of a type that the answer depends on the record', () => {
  const oneRecord = policy('p').rule('r', (r) => r.deny().when((w) => w.eq('resource.id', 'x')));
  const access = compile({
    roles: [role('a').grant('read', 'post').build()],
    policies: [oneRecord.build()],
  }).for({ id: 'u', roles: ['a'] });
  expect(access.explain('read', 'post')).toMatchObject({
    decision: { allowed: false, reason: expect.stringContaining('depends on the record') },
    policies: [{ result: 'allow' }, { result: 'deny', rules: [{ conditions: { result: null } }] }],
  });
});
