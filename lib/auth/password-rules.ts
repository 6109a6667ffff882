import type { ZxcvbnFactory } from '@zxcvbn-ts/core';

// The form and the server judge by this one file. It imports nothing until it scores.

export const PASSWORD_LENGTH = { min: 15, minWithMfa: 8, max: 256 };

/** `context` is text that someone who knows the account would try first, such as its address. */
export type PasswordRules = { minLength: number; minScore: number; context: string[] };

/** zxcvbn's matching slows sharply with length, and this much settles the score. */
const LENGTH_SCORED = 64;

let estimator: Promise<ZxcvbnFactory> | undefined;

/** A score of 3 is 10^8 guesses, which 8 characters cannot reach. 2 is 10^6. */
export function passwordRules(hasMfa: boolean, context: string[]): PasswordRules {
  return hasMfa
    ? { minLength: PASSWORD_LENGTH.minWithMfa, minScore: 2, context }
    : { minLength: PASSWORD_LENGTH.min, minScore: 3, context };
}

export function lengthOf(password: string): number {
  return [...password.normalize('NFC')].length;
}

export type Verdict = { score: number; isHardToGuess: boolean };

/** For the meter and the server alike. `name` is one that is typed in the same form as the password. */
export async function verdictOn(
  password: string,
  rules: PasswordRules,
  name = '',
): Promise<Verdict> {
  const score = await scoreOf(password, [...rules.context, name]);
  return { score, isHardToGuess: score >= rules.minScore };
}

export function hasLength(password: string, { minLength }: PasswordRules): boolean {
  return lengthOf(password) >= minLength && lengthOf(password) <= PASSWORD_LENGTH.max;
}

/** From 0 to 4. */
export async function scoreOf(password: string, context: readonly string[]): Promise<number> {
  estimator ??= loadEstimator();
  return (await estimator).check(password.normalize('NFC'), ['gatehouse', ...wordsIn(context)])
    .score;
}

/** Sorted, because zxcvbn takes an earlier word for a likelier one, and the order must not matter. */
function wordsIn(context: readonly string[]): string[] {
  const words = context
    .map((text) => text.normalize('NFC').trim())
    .flatMap((text) => [text, ...text.split('@'), ...text.split(/[^\p{L}\p{N}]+/u)])
    .map((word) => word.slice(0, LENGTH_SCORED));
  return [...new Set(words)].filter(Boolean).sort();
}

async function loadEstimator(): Promise<ZxcvbnFactory> {
  const [core, { dictionary, adjacencyGraphs }] = await Promise.all([
    import('@zxcvbn-ts/core'),
    import('@zxcvbn-ts/language-common'),
  ]);
  return new core.ZxcvbnFactory({ dictionary, graphs: adjacencyGraphs, maxLength: LENGTH_SCORED });
}
