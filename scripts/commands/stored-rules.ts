import { checkStoredRules } from '@/server/access/stored-rules';
import { Failure } from '../bootstrap/lifetime.js';
import { readArguments } from '../cli/arguments';
import { withServices } from '../cli/database';
import { STORED_RULES_CURE } from '../launch/stored-rules';

/** For the time before a deployment, when the database may not have its migrations yet. */
export default async function storedRules(args: string[]): Promise<void> {
  readArguments('stored-rules', args);
  const { misfits } = await withServices(checkStoredRules, { needsMigrations: false });
  const report = misfits.map(({ message }) => message).join('\n');
  if (misfits.some(({ locksOut }) => locksOut)) throw new Failure(STORED_RULES_CURE, report);
  console.log(report || 'The stored rules of every workspace fit the product.');
}
