import { logError } from '../log';
import { Problem } from '../problem';
import { constraintOf, isBrokenReference } from './faults';

/** For deleting a row that a product's own models may refer to. `what` is such as "This account". */
export function unlessReferenced<Result>(what: string, deletion: Promise<Result>): Promise<Result> {
  return deletion.catch((error: unknown) => {
    if (!isBrokenReference(error)) throw error;
    logError(`${constraintOf(error)} stops a deletion. Give its relation an onDelete.`, error);
    throw new Problem(
      'conflict',
      `${what} cannot be removed while other records refer to it. Ask whoever runs this service.`,
    );
  });
}
