import type { z } from 'zod';
import {
  type Evaluation,
  evaluationRequest,
  evaluationsRequest,
  type Verdict,
} from '@/lib/authzen';
import { own, remember } from '@/lib/collections';
import type { Actor } from '../access/actor';
import { giveWay, mapInTurns } from '../give-way';
import { oneAtATime } from '../one-at-a-time';
import { fieldErrors, invalid, parseInput } from '../problem';
import { singleton } from '../singleton';
import { DecisionPoint, failure, QUESTIONS_AT_ONCE } from './decision-point';

type Parts = Record<string, unknown>;

const STOPS_AT = {
  execute_all: undefined,
  deny_on_first_deny: false,
  permit_on_first_permit: true,
};

/** A tenant's take turns: together they would finish no sooner, and crowd out other requests. */
const largeBatches = singleton('large-batches', () => new Map<string, Promise<unknown>>());

const REQUIRED = ['subject', 'action', 'resource'] as const;

export async function evaluate(actor: Actor, input: unknown): Promise<Verdict> {
  const point = await DecisionPoint.open(actor);
  const [verdict] = await decideAll(point, [parseInput(evaluationRequest, input)]);
  return verdict as Verdict;
}

/** Without `evaluations`, it is one evaluation. An item that is malformed is denied alone. */
export async function evaluateMany(
  actor: Actor,
  input: unknown,
): Promise<Verdict | { evaluations: Verdict[] }> {
  actor.require('evaluate', 'decision');
  const asked = own(input, 'evaluations');
  if (!Array.isArray(asked) || asked.length <= QUESTIONS_AT_ONCE) return evaluateAll(actor, input);
  return oneAtATime(largeBatches(), actor.tenant.id, () => evaluateAll(actor, input));
}

async function evaluateAll(
  actor: Actor,
  input: unknown,
): Promise<Verdict | { evaluations: Verdict[] }> {
  const { evaluations, options, ...defaults } = parseInput(evaluationsRequest, input);
  if (evaluations.length === 0) return evaluate(actor, input);

  const read = readerOfParts();
  const parsed = await mapInTurns(evaluations, (item, index) => {
    const whole: Parts = { ...defaults, ...item };
    const missing = REQUIRED.find((name) => whole[name] === undefined);
    if (missing)
      throw invalid(missing, `evaluations[${index}] has no ${missing}, and there is no default.`);
    return read(whole);
  });
  const decided = await decideAll(
    await DecisionPoint.open(actor),
    parsed.filter((one) => typeof one !== 'string'),
  );
  const verdicts = parsed.map((one) =>
    typeof one === 'string' ? failure(400, one) : (decided.shift() as Verdict),
  );

  const stop = STOPS_AT[options?.evaluations_semantic ?? 'execute_all'];
  const last = verdicts.findIndex(({ decision }) => decision === stop);
  return { evaluations: last < 0 ? verdicts : verdicts.slice(0, last + 1) };
}

/** Gives an evaluation, or what is wrong with it. A default is parsed once, however many share it. */
function readerOfParts(): (whole: Parts) => Evaluation | string {
  const parts = Object.entries(evaluationRequest.shape).map(([name, schema]) => {
    const seen = new Map<unknown, z.ZodSafeParseResult<unknown>>();
    return (whole: Parts) => ({
      name,
      ...remember(seen, whole[name], () => schema.safeParse(whole[name])),
    });
  });
  return (whole) => {
    const read = parts.map((part) => part(whole));
    const faults = read.flatMap(({ error }) => (error ? Object.values(fieldErrors(error)) : []));
    if (faults.length > 0) return faults.join(' ');
    return Object.fromEntries(read.map(({ name, data }) => [name, data])) as Evaluation;
  };
}

async function decideAll(point: DecisionPoint, asked: readonly Evaluation[]): Promise<Verdict[]> {
  const verdicts: Verdict[] = [];
  for (let from = 0; from < asked.length; from += QUESTIONS_AT_ONCE) {
    if (asked.length > QUESTIONS_AT_ONCE) await giveWay();
    const some = asked.slice(from, from + QUESTIONS_AT_ONCE);
    const members = await point.members(some.map(({ subject }) => subject));
    const questions = some.map((one, index) => ({ ...one, member: members[index] }));
    verdicts.push(...(await point.decide(questions)));
  }
  return verdicts;
}
