import { existsSync } from 'node:fs';
import { cpus } from 'node:os';
import { benchAuthz } from '@/bench/authz';
import { benchSessions } from '@/bench/sessions/run';
import { benchSignIn } from '@/bench/sign-in/run';
import { benchSoak } from '@/bench/soak';
import { Failure } from '../bootstrap/lifetime.js';

type Benchmarks = Record<string, () => Promise<string[]>>;

/** `remove-examples` deletes it. */
const EXAMPLES = new URL('../../bench/examples/all.ts', import.meta.url);

const BENCHMARKS: Benchmarks = {
  checks: benchAuthz,
  ...(existsSync(EXAMPLES) ? (await import(EXAMPLES.href)).benchmarks : {}),
  sessions: benchSessions,
  'sign-in': benchSignIn,
  soak: benchSoak,
};

/** Runs those that are named, or all. */
export default async function bench(names: string[]): Promise<void> {
  const known = Object.keys(BENCHMARKS);
  const stray = names.find((name) => !known.includes(name));
  if (stray) throw new Failure(`There is no benchmark "${stray}". Use one of ${known.join(', ')}.`);

  console.log(`Node ${process.versions.node}, ${cpus().length} × ${cpus()[0]?.model}`);
  const missed: string[] = [];
  for (const [name, run] of Object.entries(BENCHMARKS)) {
    if (names.length > 0 && !names.includes(name)) continue;
    console.log();
    missed.push(...(await run()));
  }
  if (missed.length > 0) throw new Failure(`Missed: ${missed.join('; ')}. Try an idle machine.`);
}
