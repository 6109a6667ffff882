import { expect, it } from 'vitest';
import { compile } from '@/lib/authz';
import { mayHandOut } from './delegation';

const isOwn = { field: 'resource.attributes.ownerId', operator: 'eq', value: '$subject.id' };
const on = (action, more) => ({ action, resource: 'post', ...more });
const roles = [
  { id: 'reader', permissions: [on('read')] },
  { id: 'writer', permissions: [on('write')] },
  { id: 'owner', permissions: [on('write', { conditions: isOwn })] },
  { id: 'heir', inherits: ['writer'], permissions: [] },
  { id: 'all', permissions: [on('*')] },
  { id: 'muted', permissions: [on('write', { effect: 'deny' })] },
];
const policy = { authz: compile({ roles }), roles, abilities: [on('read'), on('write')] };

it.each([
  [['reader'], 'reader', true],
  [['reader'], 'writer', false],
  [['reader'], 'heir', false],
  [['reader'], 'all', false],
  [['reader'], 'muted', false],
  [['owner'], 'writer', false],
  [['writer'], 'owner', true],
  [['all'], 'heir', true],
  [['all', 'muted'], 'writer', false],
])('someone who holds %j may hand out %s: %s', (held, roleId, expected) => {
  const giver = policy.authz.for({ id: 'u', roles: held }, { scope: 't' });
  expect(mayHandOut(policy, giver, roleId, 't')).toBe(expected);
});
