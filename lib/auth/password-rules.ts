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

/** From 0 to 4. */
export async function scoreOf(password: string, context: readonly string[]): Promise<number> {
  estimator ??= loadEstimator();
  const words = context.flatMap((text) => [
    text,
    ...text.split('@'),
    ...text.split(/[^\p{L}\p{N}]+/u),
  ]);
  return (await estimator).check(password.normalize('NFC'), ['gatehouse', ...words]).score;
}

async function loadEstimator(): Promise<ZxcvbnFactory> {
  const [core, { dictionary, adjacencyGraphs }] = await Promise.all([
    import('@zxcvbn-ts/core'),
    import('@zxcvbn-ts/language-common'),
  ]);
  return new core.ZxcvbnFactory({ dictionary, graphs: adjacencyGraphs, maxLength: LENGTH_SCORED });
}
