import type { Rights, Selected } from '@/lib/authz';
import type { Row, Select } from '../../database/models';
import { Problem } from '../../problem';
import type { Actor } from '../actor';
import { whereOf } from '../reach';
import { LIMITS } from './limits';
import { includedPaths, type Outline } from './outline';
import { asRecord, mergeSelects, openFields, selectFields, selectForChecks } from './selection';
import type { Link } from './shape';

type Included = { name: string; link: Link; view: View };

type OpenLink = Included & { below: readonly Rights[] };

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
    const { atMost, isUniform, needs } = this.#selected;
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
      this.#included.push({ name, link: inner.link, view });
      this.select = mergeSelects(this.select, { [name]: view.#asRelated(inner.link) });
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
      shown[open.name] = open.view.#showRelated(row[open.name], open, rights);
    return shown;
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
      .filter(({ name, link: { key } }) =>
        all.every((one) => one.mayInclude(name) && one.hasPartOf(name) && (!key || one.has(key))),
      )
      .map((included) => ({ ...included, below: all.map((one) => one.below(included.name)) }));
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
  #showRelated(loaded: unknown, open: OpenLink, parent: Rights): Row | Row[] | null {
    if (!Array.isArray(loaded)) {
      return loaded && this.#isReadable(loaded as Row, open, parent)
        ? this.show(loaded as Row, open.below)
        : null;
    }
    return loaded
      .filter((row) => this.#isReadable(row, open, parent))
      .slice(0, LIMITS.includedRows)
      .map((row) => this.show(row, open.below));
  }

  /** A related row has passed no filter that can be relied on, so it is checked here. */
  #isReadable(row: Row, { name, link: { backKey } }: Included, parent: Rights): boolean {
    const record = asRecord(this.#type, row);
    return (
      row.tenantId === this.actor.tenant.id &&
      (this.#readsAll || this.actor.access.can('read', record)) &&
      (!backKey || this.#selected.fields(record).has(backKey)) &&
      parent.admits(name, record)
    );
  }

  #asRelated({ cardinality, backKey }: Link): Select[string] {
    const { actor } = this;
    this.#readsAll = actor.access.can('read', this.#type);
    const forCheck = this.#readsAll
      ? {}
      : selectForChecks(actor, this.#type, actor.access.needs('read', this.#type));
    const select = mergeSelects(this.select, forCheck, { tenantId: true });
    if (cardinality === 'one') return { select };

    const plan = actor.access.plan('read', this.#type, { fields: backKey ? [backKey] : [] });
    const where = { AND: [{ tenantId: actor.tenant.id }, whereOf(actor, plan, () => {})] };
    return { select, where, orderBy: { id: 'desc' }, take: LIMITS.includedRows };
  }
}

function requireOpenGates({ access }: Actor, outline: Outline, atMost: Rights): void {
  const { type, label } = outline.shape;
  const closed = includedPaths(outline).find((path) => !atMost.mayInclude(path));
  if (closed && access.canSome('read', type)) {
    throw new Problem('forbidden', `Your roles do not let you include "${closed}" with ${label}s.`);
  }
}
