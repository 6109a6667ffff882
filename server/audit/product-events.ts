import type { z } from 'zod';
import type { Transaction } from '../database/client';
import { insertEvents, type Source } from './events';

const MAX_DETAILS_LENGTH = 16_384;

/** A type of audit event that is the product's own. */
export type ProductEvent<Details = never> = {
  /** Such as `expense.paid`. */
  type: string;
  /** What the log calls it. */
  label: string;
  /** The choice in the log's filter that finds it. By default, the product's name. */
  group?: string;
  /** Takes the transaction of the change, so that neither is stored without the other. */
  record(tx: Transaction, source: Source, details: Details): Promise<void>;
};

/** `details` checks what is recorded, and leaves out whatever it does not name. */
export function defineEvent<Shape extends z.ZodObject>({
  details: shape,
  ...event
}: Omit<ProductEvent, 'record'> & { details: Shape }): ProductEvent<z.input<Shape>> {
  return {
    ...event,
    async record(tx, source, given) {
      const details = shape.parse(given);
      if ([details.before, details.after].some((side) => side != null && Object(side) !== side))
        throw new Error(
          `In ${event.type}, before and after must be objects, as the log compares them.`,
        );
      if (JSON.stringify(details).length > MAX_DETAILS_LENGTH) {
        throw new Error(
          `The details of ${event.type} are over ${MAX_DETAILS_LENGTH} characters of JSON.`,
        );
      }
      await insertEvents(tx, source, event.type, [details]);
    },
  };
}
