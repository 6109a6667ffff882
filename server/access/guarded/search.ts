import type { PrismaWhere, Use } from '@/lib/authz';
import type { Transaction } from '../../database/client';
import { type Delegate, delegateOf, type Row, type Select } from '../../database/models';
import { Problem } from '../../problem';
import type { Actor } from '../actor';
import { whereOf } from '../reach';
import type { Criteria } from './filter';
import { LIMITS } from './limits';
import { Order, type Position } from './order';
import { asRecord, mergeSelects, needsFor, selectForChecks } from './selection';
import type { Shape } from './shape';

export type Terms = Use & {
  criteria?: Criteria;
  /** An action that must be allowed on each row, besides reading it. */
  action?: string;
  tx?: Transaction;
};

/** `select` must hold the id, and the field of the order. */
type Scan = { select: Select; order?: Order; after?: Position; until?: Position };

const MAX_BATCH = 2000;

/** The rows of a tenant that the policy, and then the caller's filter, let through. */
export class Search {
  readonly table: Delegate;
  /** The database alone cannot decide, so `where` selects too much and each row is checked. */
  hasResidual = false;
  readonly #allowed: PrismaWhere[] = [];
  readonly #wanted: PrismaWhere | undefined;
  readonly #use: Required<Use>;
  readonly #actions: readonly string[];
  readonly #tx: Transaction | undefined;

  constructor(
    private readonly actor: Actor,
    private readonly shape: Shape,
    terms: Terms,
  ) {
    const { criteria, fields = [], groupBy = [], action, tx } = terms;
    // Every readable row shows its id.
    this.#use = {
      fields: [...fields, ...(criteria?.fields ?? [])].filter((name) => name !== 'id'),
      groupBy,
    };
    this.#actions = action ? ['read', action] : ['read'];
    this.#tx = tx;
    this.table = delegateOf(shape.type, tx);

    const isUsed = this.#use.fields.length + groupBy.length > 0;
    for (const one of this.#actions) {
      const plan = actor.access.plan(
        one,
        shape.type,
        one === 'read' && isUsed ? this.#use : undefined,
      );
      if (plan.kind === 'always') continue;
      this.#allowed.push(
        whereOf(actor, plan, () => {
          this.hasResidual = true;
        }),
      );
    }
    const condition = criteria?.filter ?? true;
    if (condition === true) return;
    this.#wanted = whereOf(
      actor,
      condition ? { kind: 'conditional', resource: shape.type, condition } : { kind: 'never' },
    );
  }

  get where(): PrismaWhere {
    return this.#within(this.#wanted);
  }

  /**
   * Under a residual, the last row that one request may look at, if there are more. It ignores the
   * caller's filter: where a scan stops must not depend on what hidden rows hold.
   */
  async scanLimit(order: Order, after?: Position): Promise<Position | undefined> {
    if (!this.hasResidual) return undefined;
    const [last, next] = await this.table.findMany({
      ...(await order.over(this.#within(after && order.after(after)), this.#tx)),
      select: { id: true },
      skip: LIMITS.scannedRows - 1,
      take: 2,
    });
    return next && last;
  }

  /** For what cannot stop half way and go on later. */
  async requireWholeScan(): Promise<void> {
    if (!(await this.scanLimit(this.#byId()))) return;
    const most = LIMITS.scannedRows.toLocaleString('en');
    const cause = `A rule about ${this.shape.label}s must be checked row by row, and there are over ${most}.`;
    throw new Problem(
      'too_many_rows',
      `${cause} They can be listed, but not sorted, counted or changed in bulk.`,
    );
  }

  /** The first `most` rows, and perhaps some more. Under a residual it fetches until it has them. */
  async first(
    most: number,
    { select: wanted, order = this.#byId(), after, until }: Scan,
  ): Promise<Row[]> {
    const { hasResidual } = this;
    const select = hasResidual ? mergeSelects(wanted, this.#selectForChecks()) : wanted;
    const bound = until && { NOT: order.after(until) };
    const found: Row[] = [];

    for (
      let from = after, take = Math.min(most, MAX_BATCH);
      ;
      take = Math.min(take * 2, MAX_BATCH)
    ) {
      const where = this.#within(this.#wanted, bound, from && order.after(from));
      const rows = await this.table.findMany({
        ...(await order.over(where, this.#tx)),
        select,
        take,
      });
      found.push(...(hasResidual ? rows.filter((row) => this.#passes(row)) : rows));
      const last = rows[take - 1];
      if (!last || found.length >= most) return found;
      from = order.positionOf(last);
    }
  }

  #selectForChecks(): Select {
    const { actor, shape } = this;
    return selectForChecks(actor, shape.type, needsFor(actor, shape.type, this.#actions));
  }

  #passes(row: Row): boolean {
    const { access } = this.actor;
    const record = asRecord(this.shape.type, row);
    if (!this.#actions.every((action) => access.can(action, record))) return false;
    const rights = access.fields('read', record);
    return (
      this.#use.fields.every((name) => rights.has(name)) &&
      this.#use.groupBy.every((name) => rights.mayGroupBy(name))
    );
  }

  /** The other parts stand beside the policy's, where their keys cannot replace any. */
  #within(...others: (PrismaWhere | undefined)[]): PrismaWhere {
    const parts = [...this.#allowed, ...others.filter((part) => part !== undefined)];
    // Prisma takes measurably longer over a page with one more level.
    const [only = {}] = parts;
    const where = parts.length > 1 || 'tenantId' in only ? { AND: parts } : only;
    return { ...where, tenantId: this.actor.tenant.id };
  }

  #byId(): Order {
    return new Order(this.shape, '-id', []);
  }
}
