import { z } from 'zod';
import type { AttributeTypes, Definitions, FieldList, ResourceDefinition } from '../types';
import {
  anyObject,
  listOf,
  name,
  names,
  nested,
  object,
  oneOf,
  optional,
  recordOf,
  someNames,
  text,
} from '../validation/fields';
import { DEFINITION_FIELDS, isTypeName, RESOURCE_FIELDS, TERMS_FIELDS } from '../validation/shapes';

/** Keys such as `$resource.status`, with `all`, `any` and `none`. Every one must hold. */
export type WhenBlock = Readonly<Record<string, unknown>>;

export type GlobalRole = { actor_type?: string; when?: WhenBlock };

export type DerivedRoleBlock = GlobalRole & {
  role: string;
  from_global_role?: string;
  from_role?: string;
  on_relation?: string;
  from_relation?: string;
};

export type RuleBlock = {
  id?: string;
  description?: string;
  effect: 'permit' | 'forbid';
  permissions: readonly string[];
  roles?: readonly string[];
  when: WhenBlock;
  fields?: FieldList;
};

export type ResourceBlock = ResourceDefinition & {
  permissions?: readonly string[];
  grants?: Readonly<Record<string, readonly string[]>>;
  derived_roles?: readonly DerivedRoleBlock[];
  rules?: readonly RuleBlock[];
};

export type PolicyFile = Omit<Definitions, 'resources'> & {
  actors?: Readonly<Record<string, { attributes?: AttributeTypes }>>;
  global_roles?: Readonly<Record<string, GlobalRole>>;
  resources?: Readonly<Record<string, ResourceBlock>>;
};

const GLOBAL_ROLE_FIELDS = { actor_type: optional(name), when: optional(anyObject) };

const derivedRole = object('A derived role', {
  role: name,
  from_global_role: optional(name),
  from_role: optional(name),
  on_relation: optional(name),
  from_relation: optional(name),
  ...GLOBAL_ROLE_FIELDS,
});

const rule = object(
  'A rule',
  {
    id: optional(name),
    description: optional(text),
    effect: oneOf(['permit', 'forbid'], 'INVALID_EFFECT'),
    permissions: someNames,
    roles: optional(someNames),
    when: anyObject,
    fields: TERMS_FIELDS.fields,
  },
  'INVALID_RULE',
);

const resource = object('A resource', {
  ...RESOURCE_FIELDS,
  permissions: optional(names),
  grants: optional(recordOf(names)),
  derived_roles: optional(listOf(derivedRole)),
  rules: optional(listOf(rule)),
});

export const fileShape = object('A policy file', {
  ...DEFINITION_FIELDS,
  version: optional({ ...name, schema: z.literal([1, '1']), wants: '1' }),
  actors: optional(
    recordOf(nested(object('An actor', { attributes: RESOURCE_FIELDS.attributes })), isTypeName),
  ),
  global_roles: optional(recordOf(nested(object('A global role', GLOBAL_ROLE_FIELDS)))),
  resources: optional(recordOf(nested(resource), isTypeName, 'one line without a wildcard')),
});
