import type { Visitor } from '../caller';
import type { Transaction } from '../database/client';
import { idempotent } from '../idempotency/once';
import { operating } from '../platform/operating';

/** `operating`, where a retry of the request gets the first answer and changes nothing. */
export function operatingOnce<Result>(
  operator: Visitor,
  change: (tx: Transaction) => Promise<Result>,
): Promise<Result> {
  const once = idempotent(operator);
  return operating(operator, (tx) => once(tx, () => change(tx)));
}
