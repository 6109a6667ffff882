import { isDeepStrictEqual } from 'node:util';
import { isBrokenReference } from '../../database/faults';
import { delegateOf, type Row } from '../../database/models';
import { idempotent } from '../../idempotency/once';
import { invalid, Problem } from '../../problem';
import { type Seen, stale } from '../../versions';
import { type Actor, forbidden } from '../actor';
import { type Work, writing } from '../writing';
import { asIfStored, attempt } from './constraints';
import { instant } from './filter';
import {
  cannotWrite,
  type Data,
  omit,
  permitted,
  type Rules,
  readInput,
  toData,
  type Writing,
} from './input';
import { lockRows } from './locks';
import { parseOutline } from './outline';
import { requireReferences } from './references';
import { stillReadable } from './replay';
import { asRecord, mergeSelects, selectNames } from './selection';
import { withoutSelfGrant } from './self-grant';
import type { Shape } from './shape';
import { lockTargets, type Target } from './targets';
import { noteChanged, noteDeleted } from './trail';
import { View } from './view';

/** Each row must allow it before and after, so no update moves a record out of the actor's reach. */
export function update(
  given: Actor,
  { shape, rules, forbidden: onForbidden }: Writing,
  target: Target,
  input: unknown,
): Promise<Row[]> {
  return writingOnce(given, shape, 'update', async (work) => {
    const { actor } = work;
    const fields = readInput(actor, shape, rules, input);
    const names = Object.keys(fields);
    const view = new View(actor, parseOutline(shape, 'id' in target ? {} : { select: names }));
    // Also the parts that the actor cannot read, so that a merge keeps them.
    const select = mergeSelects(
      view.select,
      selectNames(names.filter((name) => Object.hasOwn(rules.input, name))),
    );
    const rows = await lockTargets(work, shape, 'update', target, select);
    if (names.every((name) => name === rules.version)) {
      throw invalid('input', `Send at least one of ${Object.keys(rules.input).join(', ')}.`);
    }

    // Bad input is refused also when no row would have got it.
    if (rows.length === 0) toData(shape, rules, fields, { id: '' });
    const changes = rows.map((row) => {
      const changed = whatChanges(shape, rules, fields, view.show(row));
      const written = permitted(
        rules,
        actor.access.fields('update', asRecord(shape.type, row)),
        changed,
        onForbidden,
        row,
      );
      return { row, written, data: toData(shape, rules, written, row) };
    });
    await requireReferences(
      work,
      shape,
      changes.map(({ data }) => data),
    );
    const refusal = await store(work, shape, changes);

    const actions = ['read', 'update'];
    const after = refusal
      ? await asIfStored(
          work,
          shape,
          actions,
          changes.map(({ row, data }) => ({ ...row, ...data })),
        )
      : await lockRows(
          work,
          shape,
          rows.map(({ id }) => id),
          actions,
          view.select,
        );
    const written = new Map(changes.map((change) => [change.row.id, change.written]));
    const alone = withoutSelfGrant(
      shape.type,
      actor.access.needs('update', shape.type),
      rows,
      after,
    );
    for (const row of [...after, ...alone])
      requireStillInReach(actor, shape, row, written.get(row.id) ?? {});
    if (refusal) throw refusal;
    await noteChanged(work, shape, 'update', changes);
    return after.map((row) => view.show(row));
  });
}

/** A change of state with an action of its own. It may end the right to it, so it is checked before only. */
export async function act(
  given: Actor,
  shape: Shape,
  action: string,
  id: string,
  change: (stored: Row, actor: Actor) => Data,
  { version }: Seen = {},
): Promise<Row> {
  const [acted = { id }] = await writingOnce(given, shape, action, async (work) => {
    const { actor } = work;
    const rows = await lockTargets(
      work,
      shape,
      action,
      { id, version },
      Object.fromEntries(shape.fields),
    );
    const changes = rows.map((row) => ({ row, data: change(row, actor) }));
    const refusal = await store(work, shape, changes);
    if (refusal) throw refusal;
    await noteChanged(work, shape, action, changes);

    const view = new View(actor, parseOutline(shape, {}));
    const after = await lockRows(work, shape, [id], ['read'], view.select);
    return after.map((row) => view.showWritten(row));
  });
  return acted;
}

export async function remove(given: Actor, shape: Shape, target: Target): Promise<number> {
  const removed = await writingOnce(given, shape, 'delete', async (work) => {
    const rows = await lockTargets(work, shape, 'delete', target, {});
    const ids = rows.map(({ id }) => id);
    const where = { tenantId: work.actor.tenant.id, id: { in: ids } };
    await delegateOf(shape.type, work.tx)
      .deleteMany({ where })
      .catch((error: unknown) => {
        if (!isBrokenReference(error)) throw error;
        throw new Problem(
          'conflict',
          `Other records still belong to this ${shape.label}. Move or delete them first.`,
        );
      });
    await noteDeleted(work, shape, rows);
    return ids.map((id) => ({ id }));
  });
  return removed.length;
}

/** A retry needs the right on some record, not on its own, which it may have changed or deleted itself. */
function writingOnce(
  given: Actor,
  shape: Shape,
  action: string,
  write: (work: Work) => Promise<Row[]>,
): Promise<Row[]> {
  const once = idempotent(given);
  return writing(given, (work) =>
    once(
      work.tx,
      () => write(work),
      (first) => {
        if (!work.actor.access.canSome(action, shape.type)) throw forbidden(action, shape.type);
        return stillReadable(work, shape, first);
      },
    ),
  );
}

/** Sending back what one was shown is no write. It is compared with that, never with a hidden value. */
function whatChanges({ label }: Shape, { version }: Rules, fields: Data, shown: Row): Data {
  const asJson = (value: unknown): unknown => (value instanceof Date ? value.toJSON() : value);
  const same = Object.keys(fields).filter((name) =>
    isDeepStrictEqual(asJson(fields[name]), asJson(shown[name])),
  );
  const changed = omit(fields, same);
  if (!version || !(version in changed && version in shown)) return changed;

  const basis = instant.safeParse(changed[version]).data;
  if (!basis) throw invalid(version, `${version} must be the time that came with the ${label}.`);
  if (isDeepStrictEqual(basis, shown[version])) return omit(changed, [version]);
  throw stale(`this ${label}`);
}

/** Rows that get the same data share a statement. */
function store(
  work: Work,
  shape: Shape,
  changes: readonly { row: Row; data: Data }[],
): Promise<Problem | undefined> {
  const batches: { ids: string[]; data: Data }[] = [];
  for (const { row, data } of changes.filter((change) => Object.keys(change.data).length > 0)) {
    const batch = batches.slice(-10).find((one) => isDeepStrictEqual(one.data, data));
    if (batch) batch.ids.push(row.id);
    else batches.push({ ids: [row.id], data });
  }
  return attempt(work, shape, async () => {
    for (const { ids, data } of batches) {
      const where = { tenantId: work.actor.tenant.id, id: { in: ids } };
      await delegateOf(shape.type, work.tx).updateMany({ where, data });
    }
  });
}

function requireStillInReach(
  { access }: Actor,
  { type, label }: Shape,
  row: Row,
  written: Data,
): void {
  const record = asRecord(type, row);
  if (!access.can('read', record) || !access.can('update', record)) {
    throw new Problem(
      'forbidden',
      `That change would put the ${label} out of your reach, so it was not made.`,
    );
  }
  const { refused } = access.fields('update', record).split(written);
  if (refused.length > 0) throw cannotWrite(refused);
}
