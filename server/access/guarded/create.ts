import { delegateOf, type Row } from '../../database/models';
import { idempotent } from '../../idempotency/once';
import { invalid, Problem } from '../../problem';
import { type Actor, forbidden } from '../actor';
import { type Work, writing } from '../writing';
import { asIfStored, attempt, undo } from './constraints';
import { type Data, permitted, readInput, toData, type Writing } from './input';
import { LIMITS } from './limits';
import { lockRows } from './locks';
import { parseOutline } from './outline';
import { requireReferences } from './references';
import { stillReadable } from './replay';
import { asRecord } from './selection';
import { withoutSelfGrant } from './self-grant';
import { noteCreated } from './trail';
import { View } from './view';

type Creation = Writing & { isBulk: boolean };

/** All of them or none. Each comes back as the actor may read it, if only by its id. */
export async function create(given: Actor, creation: Creation, inputs: unknown): Promise<Row[]> {
  const { shape, rules } = creation;
  if (!Array.isArray(inputs) || inputs.length > LIMITS.bulkRows) {
    throw invalid(
      'items',
      `items must be a list of at most ${LIMITS.bulkRows.toLocaleString('en')} records.`,
    );
  }
  const once = idempotent(given);
  return writing(given, (work) => {
    const { actor } = work;
    if (!actor.access.canSome('create', shape.type)) throw forbidden('create', shape.type);
    const { atMost } = actor.access.selected('create', shape.type);
    const drafts = each(creation, inputs, (input) =>
      permitted(rules, atMost, readInput(actor, shape, rules, input), creation.forbidden),
    );
    return once(
      work.tx,
      () => insert(work, creation, drafts),
      (first) => stillReadable(work, shape, first),
    );
  });
}

/** Rows are checked as stored, with the database's defaults and their relations. */
async function insert(work: Work, creation: Creation, drafts: readonly Data[]): Promise<Row[]> {
  const [{ actor, tx }, { shape, rules }] = [work, creation];
  const { access, tenant } = actor;
  const checked = each(creation, drafts, (draft) => toData(shape, rules, draft));
  await requireReferences(work, shape, checked);

  const whole = checked.map((given) => ({
    ...given,
    ...rules.forced?.(actor),
    tenantId: tenant.id,
  }));
  const ids: string[] = [];
  const refusal = await attempt(work, shape, async () => {
    for (const data of whole)
      ids.push((await delegateOf(shape.type, tx).create({ data, select: { id: true } })).id);
  });

  const view = new View(actor, parseOutline(shape, {}));
  const places = new Map(ids.map((id, index) => [id, index]));
  const placeOf = ({ id }: Row): number => places.get(id) ?? 0;
  const rows = refusal
    ? await asIfStored(work, shape, ['create'], whole)
    : (await lockRows(work, shape, ids, ['create', 'read'], view.select)).sort(
        (one, other) => placeOf(one) - placeOf(other),
      );
  const alone = withoutSelfGrant(shape.type, access.needs('create', shape.type), [], rows);
  const allowed = each(creation, drafts, (draft, index) =>
    [rows[index], alone[index]].reduce<Data>((fields, row) => {
      const record = row && asRecord(shape.type, row);
      if (!record || !access.can('create', record)) throw forbidden('create', shape.type, true);
      return permitted(rules, access.fields('create', record), fields, creation.forbidden);
    }, draft),
  );
  if (JSON.stringify(allowed) !== JSON.stringify(drafts)) {
    // A field turned out to be closed on this very record. Each round has fewer, so this ends.
    await undo(work);
    return insert(work, creation, allowed);
  }
  if (refusal) throw refusal;
  await noteCreated(work, shape, rows);
  return rows.map((row) => view.showWritten(row));
}

/** In a bulk call, a refusal says which item it is about. */
function each<Item, Result>(
  { isBulk }: Creation,
  items: readonly Item[],
  step: (item: Item, index: number) => Result,
): Result[] {
  return items.map((item, index) => {
    try {
      return step(item, index);
    } catch (error) {
      if (!isBulk || !(error instanceof Problem)) throw error;
      const errors = Object.entries(error.details.errors ?? {}).map(([name, text]) => [
        `items.${index}.${name}`,
        text,
      ]);
      throw new Problem(error.code, `items[${index}]: ${error.message}`, {
        errors: Object.fromEntries(errors),
      });
    }
  });
}
