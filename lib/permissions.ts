/** The server adds `resources` to this, so that components get the catalog's types without its code. */
// biome-ignore lint/suspicious/noEmptyInterface: filled by declaration merging
export interface Registered {}

type Catalog = Registered['resources'];

export type ResourceType = keyof Catalog;

export type ActionOn<Type extends ResourceType> = Catalog[Type]['actions'][number];
