import type { ComponentType } from 'react';
import type { Attributes, DerivedRole, Permission, Policy, Resources, Role } from '@/lib/authz';
import type { Transaction } from '../database/client';

export type DemoTenant = {
  id: string;
  slug: string;
  /** Members by their role, for the roles that someone in the tenant holds. */
  members: Partial<Record<string, { id: string; department: string; attributes?: Attributes }>>;
};

/** A link in a tenant's sidebar, to `/t/{tenant}/{segment}`. */
export type NavigationLink<Type extends string = string> = {
  label: string;
  segment: string;
  /** A component that draws an SVG, such as one from lucide-react. */
  icon?: ComponentType;
  /** The link is shown to those who may do `action` to some of it. Without it, to every member. */
  resource?: Type;
  /** `read` by default. */
  action?: string;
};

/** A part of the product that brings its own resources. Admins get all but restricted fields. */
export type Feature<Type extends string = string> = {
  resources: Resources;
  /** By the id of a role of the product, or `admin`. Grants only: a deny belongs in `policies`. */
  permissions: Partial<Record<string, readonly Permission[]>>;
  /** Roles of its own, which every tenant can assign. */
  roles?: readonly Role[];
  policies?: readonly Policy[];
  derivedRoles?: readonly DerivedRole[];
  navigation: readonly NavigationLink<Type>[];
  /** Adds demo data to each demo tenant, in local mode, when the database is new. */
  seed?(tx: Transaction, tenant: DemoTenant): Promise<void>;
};

/** The resources of a list of features, as one type. */
export type ResourcesOf<List> = List extends readonly [{ resources: infer First }, ...infer Rest]
  ? First & ResourcesOf<Rest>
  : unknown;

type With<Own, Linked extends string> = Omit<Feature<Linked>, 'resources'> & { resources: Own };

/** Keeps the types of its resources, so that a misspelt action or attribute does not compile. */
export function defineFeature<
  const Own extends Resources = Record<never, never>,
  const Linked extends string = never,
>(parts: Partial<With<Own, Linked>>): With<Own, Linked> {
  return { resources: {} as Own, permissions: {}, navigation: [], ...parts };
}
