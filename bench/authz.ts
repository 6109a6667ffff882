import { compile } from '@/lib/authz';
import { casbin, casl, definitions, gatehouse, handWritten } from './libraries';
import { heapUsed, median, race } from './measure';
import { duration, printRow } from './print';
import { type Library, unrelatedRules } from './world';

type Scenario = { name: string; kind: keyof Library; rules: number; target: number };

const SCENARIOS: readonly Scenario[] = [
  { name: 'Role check', kind: 'role', rules: 0, target: 2 },
  { name: 'Owner, department and status', kind: 'condition', rules: 0, target: 3 },
  { name: 'The same, 1,000 unrelated rules', kind: 'condition', rules: 1000, target: 3 },
  { name: '`for()` and 20 checks', kind: 'request', rules: 0, target: 3 },
  { name: 'The same, 1,000 unrelated rules', kind: 'request', rules: 1000, target: 50 },
];

/** For ten times the rules: flat, and linear, each with room for noise. */
const GROWTH = { check: 1.3, compile: 15, memory: 12 };

/** Prints the tables, and gives the targets that were missed. */
export async function benchAuthz(): Promise<string[]> {
  return [...(await againstPeers()), ...withMoreRules()];
}

async function againstPeers(): Promise<string[]> {
  const missed: string[] = [];
  printRow('', 'Gatehouse', 'CASL', 'casbin', '`if`', 'Against CASL', 'Target');
  for (const { name, kind, rules, target } of SCENARIOS) {
    const unrelated = unrelatedRules(rules);
    const times = race({
      gatehouse: gatehouse(unrelated)[kind],
      casl: casl(unrelated)[kind],
      casbin: (await casbin(unrelated))[kind],
      handWritten: handWritten()[kind],
    });
    const ratio = times.casl / times.gatehouse;
    printRow(name, ...Object.values(times).map(duration), `${ratio.toFixed(1)}×`, `${target}×`);
    if (ratio < target) missed.push(`${target}× CASL on ${kind} with ${rules} unrelated rules`);
  }
  return missed;
}

function withMoreRules(): string[] {
  const [few, many] = [1000, 10_000];
  const check = race({
    few: gatehouse(unrelatedRules(few)).condition,
    many: gatehouse(unrelatedRules(many)).condition,
  });
  const afresh = (count: number): ReturnType<typeof compileAll> => {
    // V8 may hold on to the last engine until the next one runs, which would count as a saving.
    compileAll(4);
    return compileAll(count);
  };
  const rounds = Array.from({ length: 9 }, () => ({ few: afresh(few), many: afresh(many) }));
  const medians = (key: 'time' | 'bytes'): typeof check => ({
    few: median(rounds.map((round) => round.few[key])),
    many: median(rounds.map((round) => round.many[key])),
  });
  const rows = [
    ['Check', check, duration, GROWTH.check],
    ['Compile, and use every rule once', medians('time'), duration, GROWTH.compile],
    [
      'Memory kept',
      medians('bytes'),
      (bytes: number) => `${(bytes / 1e6).toFixed(1)} MB`,
      GROWTH.memory,
    ],
  ] as const;

  console.log();
  printRow('', '1,000 rules', '10,000 rules', 'Growth', 'At most');
  return rows.flatMap(([name, measured, format, most]) => {
    const growth = measured.many / measured.few;
    printRow(
      name,
      format(measured.few),
      format(measured.many),
      `${growth.toFixed(1)}×`,
      `${most}×`,
    );
    return growth > 0 && growth <= most ? [] : `${name}: growth of at most ${most}×`;
  });
}

/** Rules are compiled on first use, so `compile` alone would leave most of the cost out. */
function compileAll(count: number): { time: number; bytes: number } {
  const rules = unrelatedRules(count);
  const given = definitions(rules);
  const before = heapUsed();
  const start = performance.now();
  const access = compile(given).for({ id: 'u', roles: ['editor'] });
  const useAll = (): boolean =>
    rules.every(({ action, type }) => access.can(action, { type, attributes: { ownerId: 'u' } }));
  useAll();
  const measured = { time: (performance.now() - start) * 1e6, bytes: heapUsed() - before };
  // Also keeps all that was measured alive until now.
  if (!useAll() || !given.roles) throw new Error('A rule did not grant.');
  return measured;
}
