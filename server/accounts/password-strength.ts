import { singleton } from '../singleton';

/** zxcvbn's score for at least 10^8 guesses. */
const MIN_SCORE = 3;

/** Its matching slows sharply with length, and this much settles the score. */
const LENGTH_SCORED = 64;

// The word list is large, and most processes never set a password.
const estimator = singleton('zxcvbn', async () => {
  const { ZxcvbnFactory } = await import('@zxcvbn-ts/core');
  const { dictionary, adjacencyGraphs } = await import('@zxcvbn-ts/language-common');
  return new ZxcvbnFactory({ dictionary, graphs: adjacencyGraphs, maxLength: LENGTH_SCORED });
});

/** `context` is text that someone who knows the account would try first, such as its address. */
export async function isGuessable(password: string, context: readonly string[]): Promise<boolean> {
  const words = context.flatMap((text) => [text, ...text.split(/[^\p{L}\p{N}]+/u)]);
  return (await estimator()).check(password, ['gatehouse', ...words]).score < MIN_SCORE;
}
