import type { Choice } from '@/gatehouse/react';

type Query = { select: ['name']; sort: 'name'; limit: number; filter?: { id: string } };

type Named = { items: { id: string; name?: string }[] };

/** The first 100 records by name, and the one that is chosen now, wherever it comes. */
export async function choicesFrom(
  list: (query: Query) => Promise<Named>,
  blank: string,
  chosen?: string,
): Promise<Choice[]> {
  const query: Query = { select: ['name'], sort: 'name', limit: 100 };
  const { items } = await list(query);
  if (chosen && !items.some(({ id }) => id === chosen))
    items.unshift(...(await list({ ...query, filter: { id: chosen } })).items);
  return [
    { value: '', label: blank },
    ...items.map(({ id, name = id }) => ({ value: id, label: name })),
  ];
}
