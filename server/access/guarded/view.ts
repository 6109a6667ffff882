import type { Need, PrismaWhere, Rights, Selected } from '@/lib/authz';
import type { Row, Select } from '../../database/models';
import { Problem } from '../../problem';
import type { Actor } from '../actor';
import { whereOf } from '../reach';
import { loadLists } from './lists';
import { includedPaths, type Outline } from './outline';
import { asRecord, mergeSelects, openFields, selectFields, selectForChecks } from './selection';
import type { Link } from './shape';

/** `lists` has the records of a to-many relation, once they are loaded. */
type Included = {
  name: string;
  link: Link;
  view: View;
  select: Select;
  lists?: Map<string, Row[]>;
};

type OpenLink = { included: Included; below: readonly Rights[] };

/** What some rights show of a row. Most rows of a page share theirs. */
type Layout = {
  above: readonly Rights[];
  all: readonly Rights[];
  whole: string[];
  partial: string[];
  links: OpenLink[];
};

const TOP: readonly Rights[] = [];

/** What to load for an outline, and what of each loaded row the actor is shown. */
export class View {
  readonly select: Select;
  readonly #type: string;
  readonly #selected: Selected;
  readonly #fields: readonly string[];
  #readsAll = false;
  readonly #included: Included[] = [];
  readonly #layouts = new Map<Rights, Layout>();

  constructor(
    private readonly actor: Actor,
    outline: Outline,
  ) {
    const { shape, fields, includes } = outline;
    this.#type = shape.type;
    this.#selected = actor.access.selected('read', shape.type);
    const { atMost, isUniform, needs, related } = this.#selected;
    if (includes.size > 0) requireOpenGates(actor, outline, atMost);

    const open = openFields(shape, atMost);
    const own = fields
      ? selectFields(
          shape,
          fields.filter((name) => name in open),
        )
      : open;
    this.#fields = Object.keys(own);
    this.select = isUniform ? own : mergeSelects(own, selectForChecks(actor, shape.type, needs));
    for (const [name, inner] of includes) {
      const view = new View(actor, inner);
      const select = view.#asRelated(related.find(({ relation }) => relation === name));
      this.#included.push({ name, link: inner.link, view, select });
      if (inner.link.cardinality === 'one')
        this.select = mergeSelects(this.select, { [name]: { select } });
    }
  }

  /** Loads the to-many includes of rows that the actor can read. Call it before `show`. */
  async loadLists(rows: readonly Row[]): Promise<void> {
    for (const included of this.#included) {
      const { name, link, view, select } = included;
      if (link.cardinality === 'one' && view.#included.length === 0) continue;
      const open = rows
        .map((row) => ({ row, rights: this.#selected.fields(asRecord(this.#type, row)) }))
        .filter(({ rights }) => opens(rights, included));
      if (link.cardinality === 'many') {
        const holders = new Map(open.map(({ row, rights }) => [row.id, rights]));
        const accepts = (id: string, row: Row): boolean =>
          view.#isReadable(row, included, holders.get(id));
        const [tenantId, where] = [this.actor.tenant.id, view.#candidates(link)];
        included.lists = await loadLists({
          tenantId,
          type: this.#type,
          ids: [...holders.keys()],
          relation: name,
          select,
          where,
          accepts,
        });
      } else {
        const shown = open.filter(({ row, rights }) =>
          view.#isReadable(row[name] as Row | null, included, rights),
        );
        await view.loadLists(shown.map(({ row }) => row[name] as Row));
      }
    }
  }

  /**
   * For a row that the actor is known to be able to read. The copy has only what is open, by its
   * own rights and by those of the records `above` it.
   */
  show(row: Row, above: readonly Rights[] = TOP): Row {
    const rights = this.#selected.fields(asRecord(this.#type, row));
    const { whole, partial, links, all } = this.#layoutFor(rights, above);
    const shown: Row = { id: row.id };
    for (const name of whole) shown[name] = row[name];
    for (const name of partial) {
      const value = all.reduce((kept, one) => one.pickAt(name, kept), row[name]);
      if (value !== undefined) shown[name] = value;
    }
    for (const open of links)
      shown[open.included.name] = open.included.view.#showRelated(row, open, rights);
    return shown;
  }

  /** For a row just written, which the actor may not be able to read. */
  showWritten(row: Row): Row {
    return this.actor.access.can('read', asRecord(this.#type, row))
      ? this.show(row)
      : { id: row.id };
  }

  #layoutFor(rights: Rights, above: readonly Rights[]): Layout {
    const known = this.#layouts.get(rights);
    if (known?.above === above) return known;

    const all = [...above, rights];
    const open = this.#fields.filter(
      (name) => name !== 'id' && all.every((one) => one.hasPartOf(name)),
    );
    const partial = open.filter((name) => !all.every((one) => one.has(name)));
    const links = this.#included
      .filter((included) => all.every((one) => opens(one, included)))
      .map((included) => ({ included, below: all.map((one) => one.below(included.name)) }));
    const layout = {
      above,
      all,
      whole: open.filter((name) => !partial.includes(name)),
      partial,
      links,
    };
    this.#layouts.set(rights, layout);
    return layout;
  }

  /** A to-one record out of reach is null, as a missing one is. */
  #showRelated(holder: Row, { included, below }: OpenLink, parent: Rights): Row | Row[] | null {
    if (included.link.cardinality === 'many')
      return (included.lists?.get(holder.id) ?? []).map((row) => this.show(row, below));
    const row = holder[included.name] as Row | null;
    return row && this.#isReadable(row, included, parent) ? this.show(row, below) : null;
  }

  /** A related row has passed no filter that can be relied on, so it is checked here. */
  #isReadable(
    row: Row | null,
    { name, link: { backKey } }: Included,
    parent: Rights | undefined,
  ): boolean {
    if (row?.tenantId !== this.actor.tenant.id || !parent) return false;
    const record = asRecord(this.#type, row);
    return (
      (this.#readsAll || this.actor.access.can('read', record)) &&
      (!backKey || this.#selected.fields(record).has(backKey)) &&
      parent.admits(name, record)
    );
  }

  /** Also selects what `#isReadable` reads. */
  #asRelated(subScope: Need | undefined): Select {
    const [{ actor }, type] = [this, this.#type];
    this.#readsAll = actor.access.can('read', type);
    if (this.#readsAll && !subScope) return { ...this.select, tenantId: true };
    const needs = [...actor.access.needs('read', type), ...(subScope?.needs ?? [])];
    return mergeSelects(this.select, selectForChecks(actor, type, needs), { tenantId: true });
  }

  #candidates({ backKey }: Link): PrismaWhere {
    const { actor } = this;
    const plan = actor.access.plan('read', this.#type, { fields: backKey ? [backKey] : [] });
    return { AND: [{ tenantId: actor.tenant.id }, whereOf(actor, plan, () => {})] };
  }
}

/** A relation would give away its key, so that must be readable too. */
function opens(rights: Rights, { name, link: { key } }: Included): boolean {
  return rights.mayInclude(name) && rights.hasPartOf(name) && (!key || rights.has(key));
}

function requireOpenGates({ access }: Actor, outline: Outline, atMost: Rights): void {
  const { type, label } = outline.shape;
  const closed = includedPaths(outline).find((path) => !atMost.mayInclude(path));
  if (closed && access.canSome('read', type)) {
    throw new Problem('forbidden', `Your roles do not let you include "${closed}" with ${label}s.`);
  }
}
