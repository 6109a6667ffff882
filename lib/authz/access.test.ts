import { expect, it } from 'vitest';
import { compile } from '.';

const permissions = [{ action: '*', resource: '*' }];
const policies = [
  {
    id: 'open',
    name: 'Open',
    grants: true,
    algorithm: 'deny-overrides',
    rules: [{ id: 'all', effect: 'allow', priority: 0, actions: ['*'], resources: ['post'] }],
  },
];
const subject = { id: 'u', roles: ['admin'] };
const post = { id: 'p', title: 'T' };

const answers = (access, action) => ({
  can: access.can(action, 'post', post),
  canSome: access.canSome(action, 'post'),
  decision: access.check(action, 'post', post).allowed,
  fields: access.fields(action, 'post', post),
  plan: access.plan(action, 'post'),
  elsewhere: Object.values(access.permissions([{ action, resource: 'post', scope: 'other' }])),
});

it('narrows every kind of answer with `only`, whether a role or a policy allows', () => {
  const full = compile({ roles: [{ id: 'admin', permissions }], policies }).for(subject);
  const none = compile({}).for(subject);
  const narrow = full.only((action) => action === 'read');

  expect(answers(full, 'delete').can).toBe(true);
  expect(answers(narrow, 'read')).toEqual(answers(full, 'read'));
  expect(answers(narrow, 'delete')).toEqual(answers(none, 'delete'));
  expect(
    answers(
      narrow.only(() => true),
      'delete',
    ),
  ).toEqual(answers(none, 'delete'));
});
