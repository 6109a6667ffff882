import type { FormField } from '../form-fields';

/** How a product's own field looks on the signup form. */
export type SignupControl = Omit<FormField, 'type' | 'value' | 'was'> & {
  type?: 'checkbox' | 'date' | 'number' | 'tel' | 'url';
  /** Such as `organization`, so that a browser can fill it in. */
  autoComplete?: string;
};

export type SignupValue = string | number | boolean | null | undefined;

export type SignupValues = Readonly<Record<string, SignupValue>>;

/** What the forms of a signup, and the page that holds them, already send. */
export const TAKEN_FIELD_NAMES = [
  ...['email', 'name', 'username', 'password', 'code', 'consents'],
  ...['flow', 'step', 'next', 'link', 'choice', 'picked', 'provider', 'do'],
  ...['isFresh', 'formKey', 'shownTo', 'run'],
];
