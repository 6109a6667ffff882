import type { Explanation, Plan } from '../authz';
import type { Assumed, RecordName } from './impact';
import type { Vocabulary } from './vocabulary';

export type Why = {
  assumed: Assumed;
  member: { id: string; name: string };
  record: RecordName | null;
  /** With a record it is `always` or `never`. */
  extent: Plan['kind'];
  /** Null for a member who cannot enter: suspended, or with a disabled account. */
  trace: Explanation | null;
  fields: { open: string[]; closed: string[] } | null;
  vocabulary: Vocabulary;
};

export type Reachers = {
  assumed: Assumed;
  record: RecordName;
  items: { id: string; name: string; actions: string[] }[];
  nextCursor: string | null;
};

export type Reach = {
  assumed: Assumed;
  member: { id: string; name: string };
  isActive: boolean;
  resources: {
    type: string;
    /** Null for a resource without records. */
    total: number | null;
    /** `count` is null also where only a check of each record could tell. */
    actions: { action: string; extent: Plan['kind']; count: number | null }[];
  }[];
};

export type Askable = { type: string; actions: readonly string[]; hasRecords: boolean };
