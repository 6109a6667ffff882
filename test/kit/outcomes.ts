/** The problem's code for each refusal, and `ok` for each success, sorted. */
export async function outcomes(attempts: Iterable<Promise<unknown>>): Promise<string[]> {
  const settled = await Promise.allSettled(attempts);
  return settled
    .map((one) => (one.status === 'rejected' ? (one.reason.code ?? one.reason) : 'ok'))
    .sort();
}
