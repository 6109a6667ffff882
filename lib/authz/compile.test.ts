import { describe, expect, it } from 'vitest';
import { compile } from '.';

const resources = { post: { attributes: { ownerId: 'string' }, actions: ['read', 'update'] } };
const isOwn = { field: 'resource.attributes.ownerId', operator: 'eq', value: '$subject.id' };
const role = (id, permission, more) => ({
  id,
  permissions: [{ action: 'read', resource: 'post', ...permission }],
  ...more,
});

function issuesOf(roles) {
  try {
    compile({ roles, resources });
    return [];
  } catch (error) {
    return error.issues.map(({ code, path }) => `${code} ${path}`);
  }
}

describe('compile', () => {
  const nested = (depth) => (depth === 0 ? isOwn : { all: [nested(depth - 1)] });

  it.each([
    ['a misspelt key', { efect: 'deny' }, 'INVALID_TYPE'],
    ['an unknown resource', { resource: 'psot' }, 'UNKNOWN_RESOURCE'],
    ['an unknown action', { action: 'raed' }, 'UNKNOWN_ACTION'],
    ['an unknown operator', { conditions: { ...isOwn, operator: 'is' } }, 'INVALID_OPERATOR'],
    ['a missing value', { conditions: { ...isOwn, value: undefined } }, 'INVALID_CONDITION'],
    ['a null condition', { conditions: null }, 'INVALID_CONDITION'],
    ['two groups in one', { conditions: { all: [], any: [] } }, 'INVALID_CONDITION'],
    ['eleven levels', { conditions: nested(11) }, 'TOO_DEEP'],
    [
      'an unknown attribute',
      { conditions: { ...isOwn, field: 'resource.attributes.owner' } },
      'UNKNOWN_ATTRIBUTE',
    ],
    [
      'a path through the prototype',
      { conditions: { ...isOwn, value: '$subject.attributes.__proto__.id' } },
      'INVALID_CONDITION',
    ],
  ])('refuses %s', (_name, permission, code) => {
    expect(issuesOf([role('a', permission)])).toEqual([expect.stringContaining(code)]);
  });

  it('takes ten levels', () => {
    expect(issuesOf([role('a', { conditions: nested(10) })])).toEqual([]);
  });

  it('reports every issue at once, with its place', () => {
    expect(issuesOf([role('a'), role('a', { action: 'raed' }, { inherits: ['b'] })])).toEqual([
      'DUPLICATE_ROLE_ID roles[1]',
      'DANGLING_INHERIT roles[1].inherits',
      'UNKNOWN_ACTION roles[1].permissions[0].action',
    ]);
  });

  it('ignores later changes to its input', () => {
    const roles = [role('a')];
    const authz = compile({ roles });
    roles[0].permissions[0].action = '*';
    expect(authz.for({ id: 'u', roles: ['a'] }).can('update', 'post')).toBe(false);
  });
});

describe('access', () => {
  const authz = compile({
    resources,
    roles: [
      role('reader'),
      role('owner', { action: 'update', conditions: isOwn }),
      role('not-own', { effect: 'deny', conditions: isOwn }),
    ],
  });
  const post = (ownerId) => ({ type: 'post', id: '1', attributes: { ownerId } });

  it('tells "every record" from "some record"', () => {
    const access = authz.for({ id: 'u', roles: ['owner'] });
    expect(access.can('update', 'post')).toBe(false);
    expect(access.canSome('update', 'post')).toBe(true);
    expect(access.canSome('read', 'post')).toBe(false);
  });

  it('keeps apart two subjects who hold the same roles', () => {
    const answers = ['u', 'v'].map((id) =>
      authz.for({ id, roles: ['owner'] }).can('update', post('u')),
    );
    expect(answers).toEqual([true, false]);
  });

  it('denies when the attribute that a deny reads was not loaded', () => {
    const access = authz.for({ id: 'u', roles: ['reader', 'not-own'] });
    expect(access.can('read', post(null))).toBe(true);
    expect(access.can('read', post(undefined))).toBe(false);
  });

  it('answers each check of a PermissionMap in its own scope', () => {
    const access = authz.for({ id: 'u', roles: [], scopedRoles: [{ role: 'owner', scope: 'a' }] });
    const update = { action: 'update', resource: 'post' };
    const map = access.permissions([
      update,
      { ...update, scope: 'a' },
      { ...update, scope: 'b' },
      { ...update, scope: 'a', resourceId: 'x:1', attributes: { ownerId: 'u' } },
      { ...update, scope: 'a', resourceId: '2', attributes: { ownerId: 'v' } },
    ]);
    expect(map).toEqual({
      'update:post': false,
      'a:update:post': true,
      'b:update:post': false,
      'a:update:post:x\\:1': true,
      'a:update:post:2': false,
    });
  });

  it('lets false win where two checks make one key', () => {
    const checks = ['v', 'u'].map((ownerId) => ({
      action: 'update',
      resource: 'post',
      resourceId: '1',
      attributes: { ownerId },
    }));
    const access = authz.for({ id: 'u', roles: ['owner'] });
    expect(access.permissions(checks)).toEqual({ 'update:post:1': false });
    expect(access.permissions(checks.toReversed())).toEqual({ 'update:post:1': false });
  });
});
