import { z } from 'zod';
import { own } from '@/lib/collections';
import { MAX_CHOICES } from '@/lib/console/vocabulary';
import type { Choice } from '@/lib/form-fields';
import { inWords, isStorable, orBlank, text } from '@/lib/text';
import type { Actor } from '../access/actor';
import { definitionOf } from '../access/catalog';
import { parseOutline } from '../access/guarded/outline';
import { readable } from '../access/guarded/read';
import { Search } from '../access/guarded/search';
import { isStored, shapeOf } from '../access/guarded/shape';
import { View } from '../access/guarded/view';
import { db } from '../database/client';
import type { Row } from '../database/models';
import { containing, searchText } from '../database/search';
import { inIndexOrder } from '../index-order';
import { invalid, parseInput } from '../problem';
import { listMembers } from '../tenants/members';

// What people call members, locations and records. The actor is told only what they could read anyway.

export const choiceQuery = z.object({
  of: text('of', 200),
  attribute: orBlank(text('attribute', 200)),
  search: searchText,
});

/** By id. One that is missing is gone, or hidden from the actor. */
export async function labelsOf(
  actor: Actor,
  type: string,
  given: readonly string[],
): Promise<Map<string, string>> {
  const [ids, tenantId] = [given.filter(isStorable), actor.tenant.id];
  if (ids.length === 0) return new Map();
  const named = (rows: { id: string; name: string }[]): Map<string, string> =>
    new Map(rows.map(({ id, name }) => [id, name]));

  if (type === 'member') {
    const where = { id: { in: ids }, memberships: { some: { tenantId } } };
    const select = { id: true, name: true } as const;
    return named(actor.can('read', 'member') ? await db().user.findMany({ where, select }) : []);
  }
  if (type === 'location' && seesLocations(actor))
    return named(await db().location.findMany({ where: { tenantId, id: { in: ids } } }));
  if (!isStored(type)) return new Map();

  const [shape, path] = [shapeOf(type), labelPath(type)];
  const view = new View(actor, parseOutline(shape, { select: path.slice(0, 1) }));
  const rows = await readable(actor, shape, ids, view.select);
  return named(rows.map((row) => ({ id: row.id, name: labelIn(view.show(row), type, path) })));
}

/** For a picker: members, locations or records `of` a type, or the values that an `attribute` has. */
export async function findChoices(actor: Actor, query: unknown): Promise<Choice[]> {
  const { of: type, attribute, search } = parseInput(choiceQuery, query);
  if (type === 'member' && !attribute) {
    const { items } = await listMembers(actor, { search, limit: MAX_CHOICES });
    return items.map(({ id, name, email }) => ({ value: id, label: name, detail: email }));
  }
  if (type === 'location' && !attribute && seesLocations(actor)) {
    const rows = await db().location.findMany({
      where: { tenantId: actor.tenant.id, ...(search && { name: containing(search) }) },
      orderBy: { name: 'asc' },
      take: MAX_CHOICES,
    });
    return rows.map(({ id, name }) => ({ value: id, label: name }));
  }
  if (attribute)
    return type === 'member' ? valuesOfMembers(actor, attribute) : valuesOf(actor, type, attribute);
  if (!isStored(type)) throw invalid('of', `There are no records of "${type}" to choose from.`);

  const [name, ...below] = search ? labelPath(type) : [];
  const terms = new Search(actor, shapeOf(type), {
    fields: name ? [[name, ...below].join('.')] : [],
  });
  const matching = [name, ...below].reduceRight<object>(
    (inner, key) => (key ? { [key]: inner } : {}),
    containing(search ?? ''),
  );
  const rows = await terms.table.findMany({
    ...(await inIndexOrder(type, { AND: [terms.where, matching] }, 'desc')),
    select: { id: true },
    take: MAX_CHOICES,
  });
  const labels = await labelsOf(
    actor,
    type,
    rows.map(({ id }) => id),
  );
  return [...labels]
    .filter(([, label]) => label.toLowerCase().includes(search?.toLowerCase() ?? ''))
    .map(([value, label]) => ({ value, label }));
}

async function valuesOf(actor: Actor, type: string, attribute: string): Promise<Choice[]> {
  if (!isStored(type) || own(definitionOf(type).attributes, attribute) !== 'string')
    throw invalid('attribute', `"${attribute}" is no text attribute of "${type}".`);
  const { table, where, hasResidual } = new Search(actor, shapeOf(type), { groupBy: [attribute] });
  // `where` would then also select rows that are hidden.
  if (hasResidual) return [];
  const orderBy = { [attribute]: 'asc' };
  const groups = await table.groupBy({ by: [attribute], where, orderBy, take: MAX_CHOICES });
  return asChoices(groups.map((group) => group[attribute]));
}

async function valuesOfMembers(actor: Actor, attribute: string): Promise<Choice[]> {
  actor.require('read', 'member');
  const rows = await db().$queryRaw<{ value: unknown }[]>`
    SELECT DISTINCT attributes -> ${attribute} AS value FROM "Membership"
    WHERE "tenantId" = ${actor.tenant.id} ORDER BY 1 LIMIT ${MAX_CHOICES}`;
  return asChoices(rows.map(({ value }) => value));
}

function asChoices(values: readonly unknown[]): Choice[] {
  return values.flatMap((value) => (typeof value === 'string' ? { value, label: value } : []));
}

/** The members page shows where roles are held. */
function seesLocations(actor: Actor): boolean {
  return actor.can('read', 'member');
}

function labelPath(type: string): string[] {
  const { fields = [], attributes = {} } = definitionOf(type);
  const all = [...fields, ...Object.keys(attributes)];
  const path = ['title', 'name'].find((one) => all.includes(one));
  return (path ?? all.find((one) => one.endsWith('.name')))?.split('.') ?? [];
}

function labelIn(shown: Row, type: string, path: readonly string[]): string {
  const label = path.reduce<unknown>((holder, key) => own(holder, key), shown);
  return typeof label === 'string' && label ? label : `${inWords(type)} …${shown.id.slice(-6)}`;
}
