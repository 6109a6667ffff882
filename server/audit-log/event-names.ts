import { indexBy, own } from '@/lib/collections';
import { EVENT_GROUPS } from '@/lib/console/events';
import { product } from '../product/definition';

type Names = Readonly<Record<string, string>>;

const byGroup = indexBy(product.events, ({ group = product.name }) => [group]);

/** The groups that the product's events are in. One may be a group of ours. */
export const productGroups: readonly string[] = [...byGroup.keys()];

/** What the log can be narrowed to: each group, with what its types are called. */
export const eventGroups: ReadonlyMap<string, Names> = new Map(
  [...Object.keys(EVENT_GROUPS), ...productGroups].map((group) => [
    group,
    Object.fromEntries([
      ...Object.entries(own<Names>(EVENT_GROUPS, group) ?? {}),
      ...(byGroup.get(group) ?? []).map(({ type, label }) => [type, label]),
    ]),
  ]),
);

export const eventNames: Names = Object.assign({}, ...eventGroups.values());
