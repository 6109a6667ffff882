import { invalid } from '../problem';

const FILTER = /^filter\[([^[\]]+)\](?:\[([^[\]]+)\])?$/;
const LISTS = ['select', 'include', 'by'];

/**
 * A query string as the query of a guarded model, which validates it.
 *
 * @example
 * '?filter[status][in]=draft&filter[status][in]=review&sort=-title&include=project'
 */
export function readRestQuery({ url }: Request): Record<string, unknown> {
  const parameters = new URL(url).searchParams;
  const query = new Map<string, unknown>();
  const filter = new Map<string, Record<string, unknown>>();

  for (const key of new Set(parameters.keys())) {
    const values = parameters.getAll(key);
    const [, field, operator = 'eq'] = FILTER.exec(key) ?? [];
    // Values of a filter repeat and are never split, so that a comma in them stays text.
    const takesMany = field ? operator === 'in' || operator === 'nin' : LISTS.includes(key);
    const [value] = values;
    const name = key.slice(0, 100);
    if (values.length > 1 && !takesMany) throw invalid(name, `${name} is given more than once.`);

    if (key === 'filter')
      throw invalid(key, 'Write a filter as filter[field]=value or filter[field][operator]=value.');

    if (field) {
      if (Object.hasOwn(filter.get(field) ?? {}, operator))
        throw invalid(name, `${name} is given more than once.`);
      filter.set(field, { ...filter.get(field), [operator]: takesMany ? values : value });
    } else if (takesMany)
      query.set(
        key,
        values.flatMap((list) => list.split(',')),
      );
    else
      query.set(
        key,
        key === 'permissions' && (value === 'true' || value === 'false') ? value === 'true' : value,
      );
  }
  if (filter.size > 0) query.set('filter', Object.fromEntries(filter));
  return Object.fromEntries(query);
}
