import { z } from 'zod';
import type { Column, PrismaWhere, Value } from '@/lib/authz';
import { CURSOR_RULE } from '@/lib/paging';
import { DAY_MS } from '@/lib/time';
import { sealFor } from '../../crypto/seal';
import type { Transaction } from '../../database/client';
import type { Row } from '../../database/models';
import { inIndexOrder } from '../../index-order';
import { invalid } from '../../problem';
import { LIMITS } from './limits';
import { columnNamed, type Shape } from './shape';

/** A place in an order: just after the row with this id and this value to sort by. */
export type Position = { id: string; value?: Value | null };

const CURSOR_LIFETIME_MS = 30 * DAY_MS;

const cursors = sealFor<Position & { order: string }>('cursor');
const UUID = z.regexes.uuid();

/** By one field and then by id, both the same way. Nulls come last. */
export class Order {
  readonly #column: Column;
  readonly #direction: 'asc' | 'desc';
  readonly #name: string;
  readonly #type: string;

  /** `sort` is a field, or `-field` for descending. */
  constructor(shape: Shape, sort: string, sortable: readonly string[]) {
    const field = sort.replace(/^-/, '');
    this.#column = columnNamed(shape, field, 'sort');
    if (field !== 'id' && !sortable.includes(field)) {
      throw invalid('sort', `sort takes ${['id', ...sortable].join(', ')}, not "${field}".`);
    }
    this.#direction = sort.startsWith('-') ? 'desc' : 'asc';
    this.#type = shape.type;
    this.#name = `${shape.type} ${sort}`;
  }

  get field(): string {
    return this.#column.attribute;
  }

  get orderBy(): object {
    const [sort, { attribute, required }] = [this.#direction, this.#column];
    const first = { [attribute]: required ? sort : { sort, nulls: 'last' } };
    return attribute === 'id' ? first : [first, { id: sort }];
  }

  /** The `where` and `orderBy` that read those rows in this order. */
  async over(
    where: PrismaWhere,
    tx?: Transaction,
  ): Promise<{ where: PrismaWhere; orderBy: object }> {
    if (this.field !== 'id') return { where, orderBy: this.orderBy };
    return inIndexOrder(this.#type, where, this.#direction, { tx });
  }

  positionOf(row: Row): Position {
    if (this.field === 'id') return { id: row.id };
    const value = row[this.field] as Value | Date | null;
    return { id: row.id, value: value instanceof Date ? value.toISOString() : value };
  }

  after({ id, value }: Position): PrismaWhere {
    const later = this.#direction === 'asc' ? 'gt' : 'lt';
    const laterId = { id: { [later]: id } };
    if (value === undefined) return laterId;

    const { attribute, required } = this.#column;
    if (value === null) return { ...laterId, [attribute]: null };
    // The first test is the one that an index can start from.
    const rest = {
      [attribute]: { [`${later}e`]: value },
      OR: [{ [attribute]: { [later]: value } }, laterId],
    };
    return required ? rest : { OR: [rest, { [attribute]: null }] };
  }

  /** The id of a row that the caller has seen is its own cursor. Anything else is sealed. */
  async toCursor(position: Position, isSeen: boolean): Promise<string> {
    if (isSeen && this.field === 'id' && UUID.test(position.id)) return position.id;
    return cursors.seal(
      { ...position, order: this.#name },
      new Date(Date.now() + CURSOR_LIFETIME_MS),
    );
  }

  async fromCursor(cursor: string): Promise<Position> {
    if (this.field === 'id' && UUID.test(cursor)) return { id: cursor };
    const position = cursor.length <= LIMITS.cursorLength ? await cursors.open(cursor) : null;
    if (position?.order !== this.#name) throw invalid('cursor', CURSOR_RULE);
    return position;
  }
}
