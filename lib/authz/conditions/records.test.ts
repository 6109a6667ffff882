import { describe, expect, it } from 'vitest';
import { compile, createEngine, memoryStore, readPolicyFile } from '..';

const user = { id: '7', type: 'user', roles: [] };

describe('a relation', () => {
  const { definitions } = readPolicyFile(
    `
    resources:
      project:
        roles: [boss]
        derived_roles: [{ role: boss, when: { custom: isBoss } }]
      task:
        roles: [anyone, assignee, boss]
        relations:
          project: { resource: project, cardinality: one, key: projectId }
          assignee: { resource: user, cardinality: one }
        derived_roles:
          - { role: anyone, when: {} }
          - { role: assignee, from_relation: assignee }
          - { role: boss, from_role: boss, on_relation: project }
        grants: { anyone: [edit], assignee: [finish], boss: [cancel] }
        rules: [{ effect: forbid, permissions: [edit], when: { $resource.project.status: closed } }]`,
    { evaluators: ['isBoss'] },
  );
  const can = (action, attributes, resolvers) =>
    createEngine({
      ...definitions,
      store: memoryStore(),
      evaluators: { isBoss: () => true },
      resolvers,
    }).can(user, action, { type: 'task', id: 't', attributes });
  const project = (ids) => ids.map((id) => ({ id, status: id }));

  it.each([
    [{ projectId: 'open' }, true],
    [{ projectId: 'closed' }, false],
    [{ projectId: null }, true],
    [{ project: 'closed', projectId: 'open' }, false],
    [{ project: { id: 'open', status: 'closed' } }, false],
    [
      { project: { type: 'project', id: 'open', name: 'N', attributes: { status: 'closed' } } },
      false,
    ],
    [{ project: ['open'] }, false],
    [{ title: 'Neither the relation nor its key' }, false],
  ])('of %j, given or loaded, gets past a forbid: %s', async (row, expected) => {
    expect(await can('edit', row, { project })).toBe(expected);
    expect(await can('edit', undefined, { project, task: ([id]) => [{ id, ...row }] })).toBe(
      expected,
    );
  });

  it.each([
    [7, true],
    [{ id: '7', name: 'N' }, true],
    [{ type: 'user', id: '7', name: 'N' }, true],
    [{ type: 'team', id: '7' }, false],
    [{ type: 'team', id: '7', name: 'N' }, false],
    [{ name: 'N' }, false],
  ])('that holds %j is the subject: %s', async (assignee, expected) => {
    expect(await can('finish', { assignee })).toBe(expected);
  });

  it('ends when the related record has no id to be known by', async () => {
    expect(await can('cancel', { project: { name: 'N' } })).toBe(true);
    expect(await can('cancel', { project: { type: 'project', id: undefined } })).toBe(false);
    expect(await can('cancel', { project: { type: 'project', name: 'N' } })).toBe(false);
  });
});

it("holds a declared descendant to its ancestor's attributes, and keeps their roles apart", () => {
  const { definitions } = readPolicyFile(`
    resources:
      org:
        attributes: { locked: boolean }
        roles: [member, guest]
        derived_roles:
          - { role: member, when: { $actor.kind: staff } }
          - { role: guest, when: { $actor.isGuest: true } }
        grants: { member: [delete] }
        rules:
          - { effect: forbid, permissions: [all], roles: [guest], when: {} }
          - { effect: forbid, permissions: [all], when: { $resource.locked: true } }
      org.billing:
        roles: [member]
        derived_roles: [{ role: member, when: { $actor.kind: clerk } }]
        grants: { member: [read] }`);
  const can = (attributes, action, locked) =>
    compile(definitions)
      .for({ ...user, attributes })
      .can(action, { type: 'org.billing', attributes: { locked } });

  expect(can({ kind: 'clerk' }, 'read', false)).toBe(true);
  expect(can({ kind: 'staff' }, 'delete', false)).toBe(true);
  expect(can({ kind: 'clerk' }, 'delete', false)).toBe(false);
  expect(can({ kind: 'clerk', isGuest: true }, 'read', false)).toBe(false);
  expect(can({ kind: 'clerk' }, 'read', undefined)).toBe(false);
});
