import type { Locations } from '../roles';
import type { AccessRequest, Attributes, Resource, Subject } from '../types';
import type { Truth } from './logic';

/** A value that could not be had. Any comparison with it is unknown. */
export const UNKNOWN: unique symbol = Symbol('unknown');

/** What a check can ask for beyond what it was given. */
export type Source = {
  /** The stored attributes, or undefined if nothing loads records of this type. */
  load(record: Resource): Attributes | typeof UNKNOWN | undefined;
  evaluate(name: string, request: AccessRequest): Truth;
};

/** All that a check reads besides the record. */
export type Facts = {
  subject: Subject;
  scope: string | undefined;
  environment: Attributes | undefined;
  locations: Locations;
  source: Source;
  /** Hears why something came out unknown. */
  onUnknown: ((why: string) => void) | undefined;
  /** Within one check, the answers about related records, which many paths may reach. */
  visited: Map<unknown, Map<unknown, boolean>> | undefined;
};

/** Tells the records of one type apart within a check. */
export function identityOf(record: Resource): unknown {
  return record.id ?? record.attributes ?? record;
}
