import type { Declaration, Operation } from './operation';

/** What is known of a handler. The route wrapper gives the defaults for what it declares. */
export type Description = Pick<Declaration, 'callers' | 'tag' | 'errors'> & {
  declared?: Declaration;
  /** Of a catch-all route: what it serves, by paths from its own. */
  table?: () => readonly Operation[];
};

const descriptions = new WeakMap<object, Description>();

/** Adds to what is known. This happens as a route's file loads, and never in a request. */
export function described<Handler extends object>(more: Description, handler: Handler): Handler {
  descriptions.set(handler, { ...descriptionOf(handler), ...more });
  return handler;
}

export function descriptionOf(handler: unknown): Description {
  return descriptions.get(Object(handler)) ?? {};
}
