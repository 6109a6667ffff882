import type { Access, Plan } from '@/lib/authz';
import { remember } from '@/lib/collections';
import type { Change, MemberChange, Unsure } from '@/lib/console/impact';
import { LIMITS } from '../../access/guarded/limits';
import { isStored } from '../../access/guarded/shape';
import type { Transaction } from '../../database/client';
import { delegateOf } from '../../database/models';
import { giveWay, mapInTurns } from '../../give-way';
import { RecordLoader } from '../records';
import { type Bits, bitsAt, lastOf, sizeOf, union, without } from './bits';
import { probeFor, type Question } from './questions';
import { RecordSets } from './record-sets';

/** One member, before and after. */
export type Pair = { id: string; name: string; sides: readonly [Access, Access] };

type Direction = Change['direction'];

type Side = { plan: Plan; key: string };

type Difference = { pair: Pair; question: Question; sides: Side[] };

/** `example` is a record's position. */
type Hit = Omit<MemberChange, 'example'> & { example?: number };

type Moves = { hits: Hit[]; records?: Bits; isApart: boolean };

type Tally = Record<Direction, Moves> & Record<Unsure['why'], number>;

const MAX_LISTED = 100;

const UNSURE = ['no-record', 'too-many-records', 'not-counted'] as const;

const WIDTH = { never: 0, conditional: 1, always: 2 };

/** Compares members' plans before and after, on the records of one type. */
export class Comparison {
  readonly affected = new Set<string>();
  readonly #tallies = new Map<Question, Tally>();
  /** The records on which an action moved, for the members in hand. Its fields are asked after it. */
  readonly #actionMoves = new Map<string, Bits | undefined>();
  readonly #loader: RecordLoader;
  #sets: RecordSets | undefined;

  constructor(
    private readonly tx: Transaction,
    private readonly tenantId: string,
    private readonly type: string,
    private readonly questions: readonly Question[],
    /** If not, it goes by the plans alone. */
    private readonly seesRecords: boolean,
  ) {
    this.#loader = new RecordLoader(tx, type, { tenantId });
  }

  async add(pairs: readonly Pair[], signal: AbortSignal): Promise<void> {
    this.#actionMoves.clear();
    const differences = (await mapInTurns(pairs, (pair) => this.#differencesOf(pair))).flat();
    if (differences.length === 0) return;
    if (!this.seesRecords || !isStored(this.type)) {
      for (const difference of differences) this.#noteWithoutRecords(difference, null);
      return;
    }

    const sets = await this.#open();
    const plans = new Map(
      differences.flatMap(({ sides }) => sides.map(({ key, plan }) => [key, plan])),
    );
    const selected = await sets.select([...plans.values()], signal);
    const byKey = new Map([...plans.keys()].map((key, index) => [key, selected[index]]));
    for (const difference of differences) {
      await giveWay();
      const [before, after] = difference.sides.map(({ key }) => byKey.get(key));
      if (before && after) this.#note(difference, before, after);
      else await this.#checkEach(difference, sets.size, signal);
    }
  }

  async results(): Promise<{ changes: Change[]; unsure: Unsure[] }> {
    const tallies = this.questions.flatMap((question) => {
      const tally = this.#tallies.get(question);
      return tally ? { question, tally } : [];
    });
    const found = tallies.flatMap(({ question, tally }) =>
      (['gain', 'lose'] as const).flatMap((direction) => {
        const { hits, ...moves } = tally[direction];
        const listed = hits
          .toSorted((one, other) => (other.records ?? 0) - (one.records ?? 0))
          .slice(0, MAX_LISTED);
        return hits.length > 0
          ? { ...question, ...moves, direction, memberCount: hits.length, listed }
          : [];
      }),
    );
    const examples = found.flatMap(({ listed }) => listed.flatMap(({ example }) => example ?? []));
    const ids = examples.length > 0 ? await this.#sets?.idsAt(examples) : undefined;

    const changes = found.map(({ records, listed, ...change }) => ({
      ...change,
      records: records ? sizeOf(records) : this.#sets ? 0 : null,
      total: this.#sets?.size ?? null,
      members: listed.map(({ example = -1, ...member }) => {
        const id = ids?.get(example);
        return { ...member, example: id === undefined ? null : { id, label: null } };
      }),
    }));
    const unsure = tallies.flatMap(({ question: { resource, action }, tally }) =>
      UNSURE.flatMap((why) =>
        tally[why] > 0 ? { resource, action, why, memberCount: tally[why] } : [],
      ),
    );
    // An action comes before its fields, and speaks for them.
    const isFirst = (one: Unsure, index: number): boolean =>
      unsure.findIndex(({ action, why }) => action === one.action && why === one.why) === index;
    return { changes, unsure: unsure.filter(isFirst) };
  }

  #differencesOf(pair: Pair): Difference[] {
    const isClosed = new Set<string>();
    return this.questions.flatMap((question) => {
      const { action, fields } = question;
      if (isClosed.has(action)) return [];
      const sides = pair.sides.map((access) => {
        const plan = access.plan(
          action,
          this.type,
          fields ? { fields: [probeFor(fields)] } : undefined,
        );
        return { plan, key: JSON.stringify(plan) };
      });
      if (!fields && sides.every(({ plan }) => plan.kind === 'never')) isClosed.add(action);
      // A residual does not say what it stands for, so two that look alike may differ.
      const isSame = isAlike(sides) && !sides[0]?.key.includes('{"residual":');
      return isSame ? [] : { pair, question, sides };
    });
  }

  #note(difference: Difference, before: Bits, after: Bits): void {
    const moved = { gain: without(after, before), lose: without(before, after) };
    const directions = (['gain', 'lose'] as const).filter((one) => hasAny(moved[one]));
    for (const direction of directions) {
      const bits = moved[direction];
      this.#hit(difference, direction, { records: sizeOf(bits), example: lastOf(bits) }, bits);
    }
    if (directions.length === 0) this.#noteWithoutRecords(difference, 0);
  }

  /** No record shows the difference, though a future one could. */
  #noteWithoutRecords(difference: Difference, records: 0 | null): void {
    const { question, sides } = difference;
    const [before = 0, after = 0] = sides.map(({ plan }) => WIDTH[plan.kind]);
    if (before !== after) this.#hit(difference, after > before ? 'gain' : 'lose', { records });
    else if (!isAlike(sides))
      this.#tallyOf(question)[this.seesRecords ? 'no-record' : 'not-counted']++;
  }

  async #checkEach(difference: Difference, size: number, signal: AbortSignal): Promise<void> {
    const { pair, question } = difference;
    if (size > LIMITS.scannedRows) {
      this.#tallyOf(question)['too-many-records']++;
      return;
    }
    const { action, fields } = question;
    const allowed = async (access: Access): Promise<Bits> => {
      const answers = await mapInTurns(await this.#loader.for(access, [action]), (record) =>
        fields ? access.fields(action, record).has(probeFor(fields)) : access.can(action, record),
      );
      return bitsAt(size, [answers.flatMap((isAllowed, at) => (isAllowed ? at : []))]);
    };
    signal.throwIfAborted();
    this.#note(difference, await allowed(pair.sides[0]), await allowed(pair.sides[1]));
  }

  #hit(
    { pair: { id, name }, question }: Difference,
    direction: Direction,
    found: Pick<Hit, 'records' | 'example'>,
    bits?: Bits,
  ): void {
    const moves = this.#tallyOf(question)[direction];
    moves.hits.push({ id, name, ...found });
    if (bits) moves.records = moves.records ? union(moves.records, bits) : bits;
    this.affected.add(id);

    const key = `${id} ${direction} ${question.action}`;
    if (!question.fields) this.#actionMoves.set(key, bits);
    const ofAction = this.#actionMoves.get(key);
    moves.isApart ||= bits
      ? !ofAction || hasAny(without(bits, ofAction))
      : !this.#actionMoves.has(key);
  }

  #tallyOf(question: Question): Tally {
    return remember(this.#tallies, question, () => ({
      gain: { hits: [], isApart: false },
      lose: { hits: [], isApart: false },
      'no-record': 0,
      'too-many-records': 0,
      'not-counted': 0,
    }));
  }

  async #open(): Promise<RecordSets> {
    const { tx, type, tenantId } = this;
    this.#sets ??= new RecordSets(
      tx,
      type,
      tenantId,
      await delegateOf(type, tx).count({ where: { tenantId } }),
    );
    return this.#sets;
  }
}

function isAlike([before, after]: readonly Side[]): boolean {
  return before?.key === after?.key;
}

function hasAny(bits: Bits): boolean {
  return lastOf(bits) !== undefined;
}
