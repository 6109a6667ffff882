// An account has several budgets of wrong guesses, so that nobody can spend one that takes a proof
// which they lack. That is what leaves its owner a way back in.

/** Whose secret is guessed at. */
type Owner = { id: string } | { identifier: string };

/** A `first-code` says who the user is. A `later-code` comes once that is known. */
export type Secret = 'password' | 'first-code' | 'later-code' | 'code-after-inbox';

const SECRETS: readonly Secret[] = ['password', 'first-code', 'later-code', 'code-after-inbox'];

/** Where a wrong guess counts besides: against the steps that lead to it, and always the password. */
const ALSO_COUNTS: Record<Secret, readonly Secret[]> = {
  password: [],
  'first-code': ['password'],
  'later-code': ['password'],
  'code-after-inbox': ['first-code', 'password'],
};

/** The budget that must have room for the guess, then the others that a wrong one counts against. */
export function budgetsFor(
  owner: Owner,
  secret: Secret,
  isRecognised: boolean,
): [string, ...string[]] {
  const named = (one: Secret): string => budgetOf(owner, one, isRecognised);
  return [named(secret), ...ALSO_COUNTS[secret].map(named)];
}

export function allBudgets(owner: Owner, secrets = SECRETS): string[] {
  return secrets.flatMap((secret) => [
    budgetOf(owner, secret, false),
    budgetOf(owner, secret, true),
  ]);
}

/** Recognised devices share theirs: a budget for each would go by a row that a user can make anew. */
export function budgetOf(owner: Owner, secret: Secret, isRecognised: boolean): string {
  const who = isRecognised ? 'recognised' : 'anyone';
  const whose = 'id' in owner ? `user:${owner.id}` : `unknown:${owner.identifier}`;
  return secret === 'password' ? `${who}:${whose}` : `${secret}:${who}:${whose}`;
}
