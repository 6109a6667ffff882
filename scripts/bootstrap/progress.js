const FRAMES = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';
const CLEAR_LINE = '\r\x1b[2K';

/**
 * Shows that work is going on: a spinner on a terminal, a line now and then in a log.
 *
 * @template Result
 * @param {string} label
 * @param {() => Promise<Result>} work
 * @returns {Promise<Result>}
 */
export async function step(label, work) {
  const { stdout } = process;
  const started = Date.now();
  /** @type {(digits: number) => string} */
  const elapsed = (digits) => `${((Date.now() - started) / 1000).toFixed(digits)} s`;

  let frame = 0;
  const spin = () =>
    stdout.write(`${CLEAR_LINE}${FRAMES[frame++ % FRAMES.length]} ${label} (${elapsed(0)})`);
  const remind = () => stdout.write(`  ${label} (${elapsed(0)})\n`);
  const ticker = stdout.isTTY ? setInterval(spin, 80) : setInterval(remind, 10_000);
  if (!stdout.isTTY) stdout.write(`  ${label}\n`);

  const result = await work().finally(() => {
    clearInterval(ticker);
    if (stdout.isTTY) stdout.write(CLEAR_LINE);
  });
  stdout.write(`✓ ${label} (${elapsed(1)})\n`);
  return result;
}
