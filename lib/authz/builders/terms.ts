import type { Catalog, Condition, Terms } from '../types';
import type { AttributesOf, FieldsListed, RelationsOf, TargetOf } from './names';
import { type Conditions, When } from './when';

type RelationOn<C, Type> = keyof RelationsOf<C, Type> & string;

type AndBelow<Name extends string> = Name | `${Name}.${string}`;

type Head<Path> = Path extends `${infer First}.${string}` ? First : never;

export type FieldOn<C, Type> =
  | 'id'
  | (keyof AttributesOf<C, Type> & string)
  | Head<FieldsListed<C, Type>>
  | AndBelow<FieldsListed<C, Type> | RelationOn<C, Type>>;

/** `Terms`, in the names of a catalog. */
export type TermsOn<C extends Catalog, Type> = {
  fields?: { include?: readonly ('*' | FieldOn<C, Type>)[]; exclude?: readonly FieldOn<C, Type>[] };
  controls?: {
    include?: boolean | readonly AndBelow<RelationOn<C, Type>>[];
    groupBy?: boolean | readonly FieldOn<C, Type>[];
  };
  related?: { [Name in RelationOn<C, Type>]?: Conditions<C, TargetOf<C, Type, Name>> };
};

export function buildTerms<C extends Catalog, Type>({
  related,
  ...terms
}: TermsOn<C, Type>): Terms {
  const written = Object.entries(related ?? {}) as [string, Conditions<C, unknown>][];
  const built = written.map(([name, write]): [string, Condition] => [
    name,
    When.of(write).buildAll(),
  ]);
  return { ...terms, ...(related && { related: Object.fromEntries(built) }) };
}
