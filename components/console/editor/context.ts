import { createContext, use } from 'react';
import type { Issue } from '@/lib/authz/errors';
import type { Terms } from '@/lib/authz/types';
import type { Vocabulary } from '@/lib/console/vocabulary';
import type { Choice } from '@/lib/form-fields';

export type Editing = {
  vocabulary: Vocabulary;
  /** Remembers what a picked id is called, for the sentences. */
  learn(refersTo: string, choice: Choice): void;
  issues: readonly Issue[];
  /** The fields and other terms that rules had before they were made to deny, by what each is about. */
  droppedTerms: Map<string, Terms>;
};

export const EditingContext = createContext<Editing | null>(null);

export function useEditing(): Editing {
  const editing = use(EditingContext);
  if (!editing) throw new Error('This control belongs inside an Editor.');
  return editing;
}

/** What each part of an editor takes. */
export type Bound<Value> = { value: Value; onChange(value: Value): void };

/** With that item replaced, or without it for undefined. */
export function replaced<Item>(
  items: readonly Item[],
  index: number,
  item: Item | undefined,
): Item[] {
  return item === undefined ? items.toSpliced(index, 1) : items.with(index, item);
}

export function orNone<Item>(items: readonly Item[]): readonly Item[] | undefined {
  return items.length > 0 ? items : undefined;
}
