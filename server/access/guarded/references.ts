import { constraintOf, isBrokenReference, isDuplicate } from '../../database/faults';
import { invalid, Problem } from '../../problem';
import type { Data } from './input';
import type { Work } from './locks';
import { readable } from './read';
import { type Shape, shapeOf } from './shape';

/** A key may be set only to a record of this tenant that the actor can read. */
export async function requireReferences(
  { actor, tx }: Work,
  shape: Shape,
  rows: readonly Data[],
): Promise<void> {
  for (const { key, resource } of shape.links.values()) {
    const ids = new Set(
      rows.map((data) => key && data[key]).filter((id) => typeof id === 'string'),
    );
    if (!key || ids.size === 0) continue;
    const found = await readable(actor, shapeOf(resource), [...ids], { id: true }, tx);
    if (found.length < ids.size) throw leadsNowhere(key);
  }
}

/** Turns a broken constraint into a refusal that names fields, and no values. */
export function explainRefusal(
  { label, fields }: Shape,
  isDelete = false,
): (error: unknown) => never {
  return (error) => {
    const names = constraintOf(error)
      .split('_')
      .filter((part) => fields.has(part));
    if (isDuplicate(error)) {
      const what = names.length > 0 ? `the same ${names.join(' and ')}` : 'the same values';
      throw new Problem('conflict', `There is already a ${label} with ${what}.`);
    }
    if (!isBrokenReference(error)) throw error;
    if (!isDelete) throw leadsNowhere(names.at(-1) ?? 'A field');
    throw new Problem(
      'conflict',
      `Other records still belong to this ${label}. Move or delete them first.`,
    );
  };
}

function leadsNowhere(key: string): Problem {
  return invalid(
    key,
    `${key} names a record that does not exist, or that you do not have access to.`,
  );
}
