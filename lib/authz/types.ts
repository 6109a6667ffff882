export type Attributes = Readonly<Record<string, unknown>>;

export type Subject = {
  id: string;
  type?: string;
  /** Held in every scope. */
  roles: readonly string[];
  scopedRoles?: readonly { role: string; scope: string }[];
  attributes?: Attributes;
};

export type Resource = { type: string; id?: string; attributes?: Attributes };

export type Context = { scope?: string; environment?: Attributes };

export type Operator = 'eq' | 'neq' | 'in' | 'nin' | 'exists' | 'not_exists';

/** A text `value` that starts with `$` names a field; `$$` starts a literal dollar sign. */
export type Comparison = { field: string; operator: Operator; value?: unknown };

export type Condition =
  | Comparison
  | { all: readonly Condition[] }
  | { any: readonly Condition[] }
  | { none: readonly Condition[] };

export type Permission = {
  action: string;
  resource: string;
  scope?: string;
  effect?: 'allow' | 'deny';
  conditions?: Condition;
};

export type Role = {
  id: string;
  name?: string;
  description?: string;
  inherits?: readonly string[];
  scope?: string;
  permissions: readonly Permission[];
};

export type AttributeType = 'string' | 'number' | 'boolean' | 'date' | 'string[]';

export type ResourceDefinition = {
  attributes: Readonly<Record<string, AttributeType>>;
  /** Left out, the resource takes any action. */
  actions?: readonly string[];
  /** Attributes stored in columns that are not nullable. */
  required?: readonly string[];
};

/** The catalog: each resource type with its attributes and actions. */
export type Resources = Readonly<Record<string, ResourceDefinition>>;

export type Definitions = {
  roles: readonly Role[];
  /** Rule policies are not evaluated, so `compile` refuses any: ignoring one could skip a deny. */
  policies?: readonly never[];
  resources?: Resources;
};
