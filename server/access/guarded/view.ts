import type { Rights, Selected } from '@/lib/authz';
import type { Row, Select } from '../../database/models';
import { Problem } from '../../problem';
import type { Actor } from '../actor';
import { whereOf } from '../reach';
import { LIMITS } from './limits';
import { includedPaths, type Outline } from './outline';
import { asRecord, mergeSelects, selectForChecks } from './selection';
import type { Link } from './shape';

/** The rights on a record further up, and the path from there to here. They can only narrow. */
type Above = { rights: Rights; prefix: string };

type Included = { name: string; link: Link; view: View };

/** What to load for an outline, and what of each loaded row the actor is shown. */
export class View {
  readonly select: Select;
  readonly #type: string;
  readonly #selected: Selected;
  readonly #fields: readonly string[];
  readonly #included: readonly Included[];
  /** Rows share their rights, so each field is looked up once for them all. */
  readonly #wholeFields = new Map<Rights, boolean[]>();

  constructor(
    private readonly actor: Actor,
    outline: Outline,
  ) {
    const { shape, fields = [...shape.fields.keys()], includes } = outline;
    this.#type = shape.type;
    this.#selected = actor.access.selected('read', shape.type);
    const { atMost, needs } = this.#selected;
    const closed = includedPaths(outline).find((path) => !atMost.mayInclude(path));
    if (closed && actor.access.canSome('read', shape.type)) {
      throw new Problem(
        'forbidden',
        `Your roles do not let you include "${closed}" with ${shape.label}s.`,
      );
    }

    this.#fields = fields.filter((name) => name !== 'id' && atMost.hasPartOf(name));
    this.#included = [...includes].map(([name, inner]) => ({
      name,
      link: inner.link,
      view: new View(actor, inner),
    }));
    this.select = mergeSelects(
      selectForChecks(actor, shape.type, needs),
      Object.fromEntries(this.#fields.map((name) => [name, shape.fields.get(name) ?? true])),
      ...this.#included.map(({ name, link, view }) => ({ [name]: view.#asRelated(link) })),
    );
  }

  /** For a row that the actor is known to be able to read. The copy has only what is open. */
  show(row: Row, above: readonly Above[] = []): Row {
    const rights = this.#selected.fields(asRecord(this.#type, row));
    const isWhole = this.#wholeFields.get(rights) ?? this.#fields.map((name) => rights.has(name));
    this.#wholeFields.set(rights, isWhole);

    const shown: Row = { id: row.id };
    this.#fields.forEach((name, index) => {
      let value = isWhole[index] ? row[name] : rights.pickAt(name, row[name]);
      for (const outer of above) value = outer.rights.pickAt(outer.prefix + name, value);
      if (value !== undefined) shown[name] = value;
    });
    for (const included of this.#included) {
      const value = showIncluded(
        included,
        row[included.name],
        [...above, { rights, prefix: '' }],
        rights,
      );
      if (value !== undefined) shown[included.name] = value;
    }
    return shown;
  }

  /** A related row has passed no filter that can be relied on, so it is checked here. */
  isReadable(row: Row, { backKey }: Link): boolean {
    if (row.tenantId !== this.actor.tenant.id) return false;
    const record = asRecord(this.#type, row);
    return (
      this.actor.access.can('read', record) &&
      (!backKey || this.#selected.fields(record).has(backKey))
    );
  }

  #asRelated({ cardinality, backKey }: Link): Select[string] {
    const { actor } = this;
    const forCheck = selectForChecks(actor, this.#type, actor.access.needs('read', this.#type));
    const select = mergeSelects(this.select, forCheck, { tenantId: true });
    if (cardinality === 'one') return { select };

    const plan = actor.access.plan('read', this.#type, { fields: backKey ? [backKey] : [] });
    const where = { AND: [{ tenantId: actor.tenant.id }, whereOf(actor, plan, () => {})] };
    return { select, where, orderBy: { id: 'desc' }, take: LIMITS.includedRows };
  }
}

/** Undefined where the relation is closed. A to-one record out of reach is null, as a missing one is. */
function showIncluded(
  { name, link, view }: Included,
  loaded: unknown,
  above: readonly Above[],
  parent: Rights,
): Row | Row[] | null | undefined {
  const isOpen = ({ rights, prefix }: Above): boolean =>
    rights.mayInclude(prefix + name) &&
    rights.hasPartOf(prefix + name) &&
    (!link.key || rights.has(prefix + link.key));
  if (!above.every(isOpen)) return undefined;

  const below = above.map(({ rights, prefix }) => ({ rights, prefix: `${prefix}${name}.` }));
  const shown = ([loaded ?? []].flat() as Row[])
    .filter(
      (row) => view.isReadable(row, link) && parent.admits(name, asRecord(link.resource, row)),
    )
    .slice(0, LIMITS.includedRows)
    .map((row) => view.show(row, below));
  return link.cardinality === 'many' ? shown : (shown[0] ?? null);
}
