import { AGREE_FIELD } from '@/lib/agreement';
import { Problem } from './problem';

/** The changes whose cost a form's user has accepted. Code that gives no list is not asked. */
export type Agreeing = { agreed?: readonly string[] };

/**
 * For a change that removes more than its form shows. `change` names it, so that a box which was
 * ticked for one change does not count for another. `<Agreement>` shows the refusal as that box.
 */
export function requireAgreement({ agreed }: Agreeing, change: string, cost: string): void {
  if (!agreed || agreed.includes(change)) return;
  throw new Problem('conflict', cost, { errors: { [AGREE_FIELD + change]: cost } });
}
