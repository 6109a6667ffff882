import type { ComponentType } from 'react';
import type { Ending } from '@/lib/auth/endings';
import type { StepViewProps } from '@/lib/auth/flow';
import type { AttributeTypes, Permission } from '@/lib/authz';
import type { Brand, Colors } from '@/lib/brand';
import type { ProductEvent } from '../audit/product-events';
import type { Demo } from '../features/demo';
import type { Feature } from '../features/feature';
import type { ProductFlow } from '../flows/product-flow';
import type { SignupFields, SignupForm } from '../flows/signup-form';
import type { ContentSources } from './content-sources';
import { requireShape } from './shape';

// The definition imports this file, so nothing that it loads may read the product in turn.

/** A role that every tenant starts with. Features add to its permissions by its id. */
export type ProductRole = {
  id: string;
  name: string;
  description: string;
  inherits?: readonly string[];
  permissions?: readonly Permission[];
};

export type MailLook = {
  /** A PNG, JPEG or GIF in `public/`, shown above the text. Mail programs do not show SVG. */
  logo?: string;
  /** A line at the end of every mail, such as your company's address. */
  footer?: string;
  /** Your own page around the content. Both parts are HTML in which all text is escaped. */
  layout?(parts: { subject: string; content: string }): string;
};

/** Loaded when a page needs it, so that a view's code stays out of the command line. */
export type ViewLoader = () => Promise<{ default: ComponentType<StepViewProps> }>;

export type Product<
  Features extends readonly Feature[] = readonly Feature[],
  Members extends AttributeTypes = AttributeTypes,
  Fields extends SignupFields = SignupFields,
> = Brand & {
  colors: Colors;
  mail: MailLook;
  /** Beside `admin`, which is always there. */
  roles: readonly ProductRole[];
  /** What admins can set on a member, and rules read as `subject.attributes`. */
  memberAttributes: Members;
  features: Features;
  /** What local mode puts in a new database. By default, an account for each role. */
  demo: Demo | false;
  events: readonly ProductEvent[];
  /** OAuth scopes, each with what it lets an app do, for the consent page. */
  scopes: Readonly<Record<string, string>>;
  signup: SignupForm<Fields>;
  flows: readonly ProductFlow[];
  /** The view of each form that you add, by its step's id. One with a built-in id replaces ours. */
  views: Readonly<Record<string, ViewLoader>>;
  /** What the user reads when a step of yours aborts, by the reason that it gives. */
  endings: Readonly<Record<string, Ending>>;
  /** Origins that pages may use beside the app's own, by Content-Security-Policy directive. */
  contentSources: ContentSources;
};

const DEFAULTS: Product = {
  name: 'Gatehouse',
  colors: {},
  mail: {},
  roles: [],
  memberAttributes: {},
  features: [],
  demo: {},
  events: [],
  scopes: {},
  signup: { fields: {} },
  flows: [],
  views: {},
  endings: {},
  contentSources: {},
};

/** @throws {ProductMistake} naming each part that is wrong. */
export function defineProduct<
  const Features extends readonly Feature[] = readonly [],
  const Members extends AttributeTypes = Record<never, never>,
  Fields extends SignupFields = Record<never, never>,
>(parts: Partial<Product<Features, Members, Fields>>): Product<Features, Members> {
  const given = Object.entries(parts).filter(([, part]) => part !== undefined);
  const product = { ...DEFAULTS, ...Object.fromEntries(given) };
  requireShape(product);
  return product as Product<Features, Members>;
}
