import { createMongoAbility, type MongoAbility, subject as typed } from '@casl/ability';
import { newEnforcer, newModelFromString } from 'casbin';
import { type Access, type Condition, compile, type Definitions, type Subject } from '@/lib/authz';
import { INPUTS } from './measure';
import {
  type Document,
  type Input,
  inputs,
  type Library,
  PAGE,
  TYPES,
  type Unrelated,
  type User,
  users,
} from './world';

// Each library is used as its manual advises, with its inputs prepared outside the timing. They
// share no loop or helper, since code that sees several shapes of object runs slower for them all.

const LAST = INPUTS - 1;

export function definitions(unrelated: readonly Unrelated[]): Definitions {
  const is = (name: string, value: string): Condition => ({
    field: `resource.attributes.${name}`,
    operator: 'eq',
    value,
  });
  const isOwnDraft = {
    all: [
      is('ownerId', '$subject.id'),
      is('department', '$subject.attributes.department'),
      is('status', 'draft'),
    ],
  };
  const attributes = { ownerId: 'string', department: 'string', status: 'string' } as const;
  const types = [...TYPES, ...unrelated.map(({ type }) => type)];
  return {
    resources: Object.fromEntries(types.map((type) => [type, { attributes }])),
    roles: [
      { id: 'viewer', permissions: TYPES.map((resource) => ({ action: 'read', resource })) },
      {
        id: 'editor',
        inherits: ['viewer'],
        permissions: [
          { action: 'create', resource: 'document' },
          { action: 'update', resource: 'document', conditions: isOwnDraft },
          ...unrelated.map(({ action, type }) => ({
            action,
            resource: type,
            conditions: is('ownerId', '$subject.id'),
          })),
        ],
      },
    ],
  };
}

export function gatehouse(unrelated: readonly Unrelated[]): Library {
  const authz = compile(definitions(unrelated));
  const subjectOf = ({ id, role, department }: User): Subject => ({
    id,
    roles: [role],
    attributes: { department },
  });
  const accesses = users.map((user) => authz.for(subjectOf(user)));
  const cases = inputs.map(({ user, action, type, document }) => ({
    user,
    action,
    type,
    access: accesses[users.indexOf(user)] as Access,
    record: { type: 'document', id: document.id, attributes: document },
  }));
  const caseAt = (index: number): (typeof cases)[number] =>
    cases[index & LAST] as (typeof cases)[number];
  return {
    role(index) {
      const { access, action, type } = caseAt(index);
      return access.can(action, type);
    },
    condition(index) {
      const { access, record } = caseAt(index);
      return access.can('update', record);
    },
    request(index) {
      const access = authz.for(subjectOf(caseAt(index).user));
      let allowed = 0;
      for (const { step, action } of PAGE)
        if (access.can(action, caseAt(index + step).record)) allowed++;
      return allowed;
    },
  };
}

export function casl(unrelated: readonly Unrelated[]): Library {
  // CASL's rules hold the user's values, so it builds them for each user.
  function abilityOf({ id, role, department }: User): MongoAbility {
    const read = { action: 'read', subject: TYPES };
    if (role === 'viewer') return createMongoAbility([read]);
    return createMongoAbility([
      read,
      { action: 'create', subject: 'document' },
      {
        action: 'update',
        subject: 'document',
        conditions: { ownerId: id, department, status: 'draft' },
      },
      ...unrelated.map(({ action, type }) => ({
        action,
        subject: type,
        conditions: { ownerId: id },
      })),
    ]);
  }
  const abilities = users.map(abilityOf);
  const cases = inputs.map(({ user, action, type, document }) => ({
    user,
    action,
    type,
    ability: abilities[users.indexOf(user)] as MongoAbility,
    record: typed('document', { ...document }),
  }));
  const caseAt = (index: number): (typeof cases)[number] =>
    cases[index & LAST] as (typeof cases)[number];
  return {
    role(index) {
      const { ability, action, type } = caseAt(index);
      return ability.can(action, type);
    },
    condition(index) {
      const { ability, record } = caseAt(index);
      return ability.can('update', record);
    },
    request(index) {
      const ability = abilityOf(caseAt(index).user);
      let allowed = 0;
      for (const { step, action } of PAGE)
        if (ability.can(action, caseAt(index + step).record)) allowed++;
      return allowed;
    },
  };
}

const CASBIN_MODEL = `
[request_definition]
r = user, type, action, record
[policy_definition]
p = role, type, action, rule
[role_definition]
g = _, _
[policy_effect]
e = some(where (p.eft == allow))
[matchers]
m = r.type == p.type && r.action == p.action && g(r.user.role, p.role) && (p.rule == "any" || r.record.ownerId == r.user.id && (p.rule == "own" || r.record.department == r.user.department && r.record.status == "draft"))
`;

export async function casbin(unrelated: readonly Unrelated[]): Promise<Library> {
  const enforcer = await newEnforcer(newModelFromString(CASBIN_MODEL));
  await enforcer.addGroupingPolicy('editor', 'viewer');
  await enforcer.addPolicies([
    ...TYPES.map((type) => ['viewer', type, 'read', 'any']),
    ['editor', 'document', 'create', 'any'],
    ['editor', 'document', 'update', 'own draft'],
    ...unrelated.map(({ action, type }) => ['editor', type, action, 'own']),
  ]);
  return fromCheck((user, action, type, document) =>
    enforcer.enforceSync(user, type, action, document),
  );
}

export function handWritten(): Library {
  return fromCheck((user, action, type, { ownerId, department, status }) => {
    if (action === 'read') return true;
    if (user.role !== 'editor' || type !== 'document') return false;
    if (action === 'create') return true;
    return (
      action === 'update' &&
      ownerId === user.id &&
      department === user.department &&
      status === 'draft'
    );
  });
}

function fromCheck(
  can: (user: User, action: string, type: string, document: Document) => boolean,
): Library {
  const caseAt = (index: number): Input => inputs[index & LAST] as Input;
  return {
    role(index) {
      const { user, action, type, document } = caseAt(index);
      return can(user, action, type, document);
    },
    condition(index) {
      const { user, document } = caseAt(index);
      return can(user, 'update', 'document', document);
    },
    request(index) {
      const { user } = caseAt(index);
      let allowed = 0;
      for (const { step, action } of PAGE)
        if (can(user, action, 'document', caseAt(index + step).document)) allowed++;
      return allowed;
    },
  };
}
