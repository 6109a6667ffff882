import { requireVersion, type Seen, versionOf } from '../../versions';
import type { Data } from './input';
import type { Shape } from './shape';

/** Of a record as someone was shown it, with all its fields. */
export function versionOfRecord(shape: Shape, shown: Data): string {
  return versionOf(ownColumns(shape, shown));
}

/** `shown` is the locked row, as the writer would be shown it now. */
export function requireRecordVersion(shape: Shape, shown: Data, { version }: Seen): void {
  requireVersion(version, ownColumns(shape, shown), `this ${shape.label}`);
}

/** What another table holds, such as an author's name, is no part of the record's version. */
function ownColumns({ fields }: Shape, shown: Data): Data {
  return Object.fromEntries(Object.entries(shown).filter(([name]) => fields.get(name) === true));
}
