import { LRUCache } from 'lru-cache';

type Waiter = { owner: string | undefined; admit(): void };

export type ShareLimits = {
  /** All that there are. */
  total: number;
  /** The most that one owner holds at once. */
  each: number;
  /** In place of `each`, for an owner who has lately held one for long. Such work takes a core each. */
  whenSlow?: number;
  /** These last ones go only to an owner who holds none. */
  reserved: number;
};

const SLOW = { afterMs: 500, forMs: 5000 };

/**
 * Deals out places among owners. The next free one goes to the waiter whose owner holds the fewest.
 * Work without an owner, such as a sign-in, has no limit of its own.
 */
export class Shares {
  readonly #held = new Map<string | undefined, number>();
  /** By owner, oldest first. */
  readonly #lines = new Map<string | undefined, Set<Waiter>>();
  readonly #slow = new LRUCache<string, true>({ max: 1000, ttl: SLOW.forMs });
  #free: number;

  constructor(private readonly limits: ShareLimits) {
    this.#free = limits.total;
  }

  get waiting(): number {
    return [...this.#lines.values()].reduce((sum, line) => sum + line.size, 0);
  }

  /** False if no place came free in time. After true, call `give` once. */
  take(owner: string | undefined, waitMs: number): boolean | Promise<boolean> {
    if (!this.#lines.has(owner) && this.#mayTake(owner)) return this.#count(owner, 1);
    return new Promise((resolve) => {
      const end = (isAdmitted: boolean): void => {
        clearTimeout(timer);
        this.#leave(waiter);
        resolve(isAdmitted);
      };
      const waiter: Waiter = { owner, admit: () => end(this.#count(owner, 1)) };
      const timer = setTimeout(end, waitMs, false);
      this.#lines.set(owner, (this.#lines.get(owner) ?? new Set()).add(waiter));
    });
  }

  give(owner: string | undefined, heldMs = 0): void {
    if (owner !== undefined && heldMs > SLOW.afterMs) this.#slow.set(owner, true);
    this.#count(owner, -1);
    for (let next = this.#next(); next; next = this.#next()) next.admit();
  }

  #next(): Waiter | undefined {
    let best: Waiter | undefined;
    for (const [owner, [first]] of this.#lines) {
      const isAhead = !best || this.#heldBy(owner) < this.#heldBy(best.owner);
      if (isAhead && this.#mayTake(owner)) best = first;
    }
    return best;
  }

  #mayTake(owner: string | undefined): boolean {
    const [{ each, whenSlow = each, reserved }, held] = [this.limits, this.#heldBy(owner)];
    if (owner === undefined || held === 0) return this.#free > 0;
    return this.#free > reserved && held < (this.#slow.has(owner) ? whenSlow : each);
  }

  #heldBy(owner: string | undefined): number {
    return this.#held.get(owner) ?? 0;
  }

  #count(owner: string | undefined, change: 1 | -1): true {
    const held = this.#heldBy(owner) + change;
    if (held > 0) this.#held.set(owner, held);
    else this.#held.delete(owner);
    this.#free -= change;
    return true;
  }

  /** The rest of its line goes to the back, so that owners who hold as many take turns. */
  #leave(waiter: Waiter): void {
    const line = this.#lines.get(waiter.owner);
    line?.delete(waiter);
    this.#lines.delete(waiter.owner);
    if (line?.size) this.#lines.set(waiter.owner, line);
  }
}
