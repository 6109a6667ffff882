import { counted } from '@/lib/text';
import { checkStoredRules } from '@/server/access/stored-rules';
import { PRODUCT_FILE } from '@/server/product/mistake';

const PATIENCE_MS = 2000;
const MAX_SHOWN = 10;
const FOR_ALL = 'Run `npm run gatehouse -- stored-rules` for all.';

export const STORED_RULES_CURE = `Undo that change in ${PRODUCT_FILE} or its feature, or have an operator correct the rules (docs/admin-api.md).`;

/** Only warnings, and soon: what one tenant has stored must not keep the app from all others. */
export async function storedRuleWarnings(): Promise<string[]> {
  try {
    const { misfits, unchecked } = await checkStoredRules(Date.now() + PATIENCE_MS);
    const worstFirst = misfits.toSorted((a, b) => Number(b.locksOut) - Number(a.locksOut));
    return [
      ...worstFirst
        .slice(0, MAX_SHOWN)
        .map(({ message, locksOut }) => (locksOut ? `${message} ${STORED_RULES_CURE}` : message)),
      ...(misfits.length > MAX_SHOWN ? [`More stored rules do not fit. ${FOR_ALL}`] : []),
      ...(unchecked > 0
        ? [`The stored rules of ${counted(unchecked, 'workspace')} were not checked. ${FOR_ALL}`]
        : []),
    ];
  } catch (error) {
    return [
      `The stored rules could not be checked (${(error as Error).message.trim()}). ${FOR_ALL}`,
    ];
  }
}
