import pLimit from 'p-limit';
import { z } from 'zod';
import { indexBy } from '@/lib/collections';
import type { Assumed, Change, Impact, PreviewEvent } from '@/lib/console/impact';
import type { Actor, Tenant } from '../../access/actor';
import { engine } from '../../access/engine';
import { comparisonsOf, readsEnvironment } from '../../access/mentions';
import { loadMembers } from '../../access/store/subject';
import { db, snapshot, type Transaction } from '../../database/client';
import { oneAtATime } from '../../one-at-a-time';
import { notFound, Problem, parseInput } from '../../problem';
import { singleton } from '../../singleton';
import { whyNoAdmin } from '../../tenants/last-admin';
import { asProblem, rulesOf } from '../../tenants/rules';
import { assumedFor, circumstances, contextOf } from '../environment';
import { labelsOf } from '../labels';
import { type Proposal, propose, readDraft } from '../proposal';
import { describeTests, runTests, whyTestsRefuse } from '../test-cases';
import { Comparison, type Pair } from './comparison';
import { concernedBy, questionsFor } from './questions';

/** Tells each event as it comes. It stops soon after `signal` aborts. */
export type Preview = (tell: (event: PreviewEvent) => void, signal: AbortSignal) => Promise<void>;

type Run = {
  assumed: Assumed;
  seesRecords: boolean;
  onProgress(done: number, total: number): void;
  signal: AbortSignal;
};

const MEMBERS_AT_ONCE = 100;
const MAX_MS = 5 * 60 * 1000;

/** Each holds a connection, so they take turns: one for a tenant, and two in all. */
const turns = singleton('preview-turns', () => ({
  all: pLimit(2),
  running: new Map<string, Promise<unknown>>(),
}));

/** Refuses as a save would. What it gives does the slow part, and changes nothing. */
export async function preparePreview(
  actor: Actor,
  input: unknown,
  query: unknown = {},
): Promise<Preview> {
  const draft = readDraft(actor, input);
  actor.require('read', 'member');
  const assumed = assumedFor(actor, parseInput(z.object(circumstances), query));
  const [{ tenant }, tx] = [actor, db()];
  const within = { actor, tx, rules: await rulesOf(tx, tenant) };
  const proposal = await propose(within, draft).catch(asProblem);

  const runs = await runTests(within, assumedFor(actor), proposal);
  const lockout = (await whyNoAdmin(tx, tenant, within.rules))
    ? undefined
    : await whyNoAdmin(tx, tenant, proposal.after);
  const obstacles = [lockout ?? [], whyTestsRefuse(runs) ?? []].flat();
  // A count can tell what a hidden field holds, as the explorer can.
  const seesRecords = actor.can('inspect', 'member');
  const tests = seesRecords ? await describeTests(actor, runs) : [];
  const isCircumstantial = [proposal.before, proposal.after]
    .flatMap((rules) => rules[draft.kind].find(({ id }) => id === draft.id) ?? [])
    .flatMap(comparisonsOf)
    .some(readsEnvironment);

  return async (tell, cancelled) => {
    tell({ type: 'checks', assumed, isCircumstantial, obstacles, tests });
    const onProgress = (done: number, total: number): void =>
      tell({ type: 'progress', done, total });
    const signal = AbortSignal.any([cancelled, AbortSignal.timeout(MAX_MS)]);
    const impact = await inTurn(tenant, () => {
      signal.throwIfAborted();
      const run = { assumed, seesRecords, onProgress, signal };
      return snapshot((view) => measure(view, tenant, proposal, run), 2 * MAX_MS);
    }).catch((error: unknown) => {
      if (!signal.aborted || cancelled.aborted) throw error;
      throw new Problem(
        'too_many_rows',
        'The preview was stopped after 5 minutes. Try a smaller change.',
      );
    });
    tell({ type: 'impact', impact: { ...impact, changes: await labelled(actor, impact.changes) } });
  };
}

async function measure(
  tx: Transaction,
  tenant: Tenant,
  proposal: Proposal,
  { assumed, seesRecords, onProgress, signal }: Run,
): Promise<Impact> {
  const [before, after] = [engine.assuming(proposal.before), engine.assuming(proposal.after)];
  const [context, isConcerned] = [contextOf(tenant.slug, assumed), concernedBy(proposal)];
  const comparisons = [...indexBy(questionsFor(proposal), ({ resource }) => [resource])].map(
    ([type, questions]) => new Comparison(tx, tenant.id, type, questions, seesRecords),
  );
  // It would otherwise find no members, and say that the change affects nobody.
  if ((await tx.tenant.count({ where: { id: tenant.id } })) === 0) throw notFound('workspace');
  const active = { status: 'active' } as const;
  const total = await tx.membership.count({
    where: { tenantId: tenant.id, ...active, user: active },
  });

  for (let [done, last] = [0, '']; done < total; done += MEMBERS_AT_ONCE) {
    signal.throwIfAborted();
    onProgress(done, total);
    const members = await loadMembers(tx, tenant, {
      after: last,
      limit: MEMBERS_AT_ONCE,
      at: new Date(assumed.at),
    });
    const pairs = members
      .filter(({ subject }) => isConcerned(subject))
      .map(
        ({ name, subject }): Pair => ({
          ...{ id: subject.id, name },
          sides: [before.for(subject, context), after.for(proposal.afterwards(subject), context)],
        }),
      );
    for (const comparison of comparisons) await comparison.add(pairs, signal);
    last = members.at(-1)?.subject.id ?? last;
  }

  const results = [];
  for (const comparison of comparisons) results.push(await comparison.results());
  return {
    examined: total,
    affected: new Set(comparisons.flatMap(({ affected }) => [...affected])).size,
    changes: results.flatMap(({ changes }) => changes),
    unsure: results.flatMap(({ unsure }) => unsure),
  };
}

/** An example that the actor cannot read is left out. */
async function labelled(actor: Actor, changes: readonly Change[]): Promise<Change[]> {
  const labels = new Map<string, Map<string, string>>();
  for (const [type, same] of indexBy(changes, ({ resource }) => [resource])) {
    const ids = same.flatMap(({ members }) => members.flatMap(({ example }) => example?.id ?? []));
    labels.set(type, await labelsOf(actor, type, [...new Set(ids)]));
  }
  return changes.map((change) => ({
    ...change,
    members: change.members.map(({ example, ...member }) => {
      const label = example && labels.get(change.resource)?.get(example.id);
      return { ...member, example: example && label ? { id: example.id, label } : null };
    }),
  }));
}

async function inTurn<Result>({ id }: Tenant, work: () => Promise<Result>): Promise<Result> {
  const { all, running } = turns();
  return oneAtATime(running, id, () => all(work));
}
