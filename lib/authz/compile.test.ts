import { describe, expect, it } from 'vitest';
import { compile } from '.';

const resources = { post: { attributes: { ownerId: 'string' }, actions: ['read', 'update'] } };
const isOwn = { field: 'resource.attributes.ownerId', operator: 'eq', value: '$subject.id' };
const role = (id, permission, more) => ({
  id,
  permissions: [{ action: 'read', resource: 'post', ...permission }],
  ...more,
});

describe('compile', () => {
  it('throws every error at once, each with its place', () => {
    const roles = [role('a'), role('a', { action: 'raed' }, { inherits: ['b'] })];
    expect(() => compile({ roles, resources })).toThrow(
      [
        'roles[1] ("a"): The role "a" is defined twice.',
        'roles[1] ("a").inherits: There is no role "b".',
        'roles[1] ("a").permissions[0].action: "post" has no action "raed". Did you mean "read"?',
      ].join('\n'),
    );
  });

  it('decides by 10,000 rules that take turns to allow and deny', () => {
    const rules = Array.from({ length: 10_000 }, (_, n) => ({
      id: `r${n}`,
      effect: n % 2 ? 'deny' : 'allow',
      priority: 0,
      actions: ['read'],
      resources: ['post'],
      conditions: { field: 'resource.attributes.n', operator: 'lte', value: n },
    }));
    const policy = { id: 'p', name: 'p', algorithm: 'first-match', grants: true, rules };
    const access = compile({ policies: [policy] }).for({ id: 'u', roles: [] });
    const checks = [0, 4999, 9998, 10_000].map((n) =>
      access.check('read', { type: 'post', attributes: { n } }),
    );
    expect(checks).toMatchObject([
      { allowed: true, rule: 'r0' },
      { allowed: false, rule: 'r4999' },
      { allowed: true, rule: 'r9998' },
      { allowed: false, reason: 'Nothing grants "read" on post.' },
    ]);
    expect(access.plan('read', 'post').kind).toBe('conditional');
  });

  it('follows a chain of 10,000 roles', () => {
    const heirs = Array.from({ length: 9999 }, (_, n) => ({
      id: `r${n}`,
      inherits: [`r${n + 1}`],
      permissions: [],
    }));
    const authz = compile({ roles: [...heirs, role('r9999')] });
    expect(authz.for({ id: 'u', roles: ['r0'] }).can('read', 'post')).toBe(true);
  });

  it('never takes one role for two, or text for a list of roles', () => {
    const authz = compile({ roles: [role('a'), role('b')] });
    expect(authz.for({ id: 'u', roles: ['a', 'b'] }).can('read', 'post')).toBe(true);
    for (const name of ['a,b', 'ab', 'ar1:b']) {
      expect(authz.for({ id: 'u', roles: [name] }).can('read', 'post')).toBe(false);
    }
    expect(() => authz.for({ id: 'u', roles: 'ab' })).toThrow('must be a list');
  });

  it('answers the same after its cache has overflowed', () => {
    const authz = compile({ roles: [role('a')] });
    const kept = authz.for({ id: 'u', roles: ['a'] });
    for (let n = 0; n < 20_000; n++)
      authz.for({ id: 'u', roles: [`other ${n}`] }).can('read', 'post');
    expect(
      [kept, authz.for({ id: 'u', roles: ['a'] })].map((one) => one.can('read', 'post')),
    ).toEqual([true, true]);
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
    expect(access.check('read', post(undefined))).toMatchObject({
      allowed: false,
      reason: expect.stringContaining('"ownerId" of post "1" was not loaded'),
    });
    expect(access.can('read', { ...post(undefined), type: 'post.draft' })).toBe(false);
  });

  it('reads nothing from a prototype', () => {
    const access = authz.for({ id: 'u', roles: ['owner'] });
    const attributes = Object.create({ ownerId: 'u' });
    expect(access.can('update', { type: 'post', attributes })).toBe(false);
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
