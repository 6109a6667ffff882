/** The time and the client that conditions on the environment are decided for. */
export type Assumed = { at: number; address: string | null; userAgent: string | null };

/** `label` is null where the reader may not see the record. */
export type RecordName = { id: string; label: string | null };

export type MemberChange = {
  id: string;
  name: string;
  /** Null for a resource without records, such as `role`, and for a reader who may not inspect. */
  records: number | null;
  example: RecordName | null;
};

export type Change = {
  direction: 'gain' | 'lose';
  resource: string;
  action: string;
  /** Fields that change together. Null for the action itself. */
  fields: string[] | null;
  /** The fields change for someone on a record where the action itself does not. */
  isApart: boolean;
  memberCount: number;
  /** Those that it changes for anyone, of `total`. */
  records: number | null;
  total: number | null;
  /** The first, with the most records. */
  members: MemberChange[];
};

/** The rules differ for these members, and no record of today tells how, or none can be counted. */
export type Unsure = {
  resource: string;
  action: string;
  memberCount: number;
  why: 'no-record' | 'too-many-records' | 'not-counted';
};

export type Impact = {
  examined: number;
  affected: number;
  changes: Change[];
  unsure: Unsure[];
};

export type TestCase = {
  id: string;
  member: { id: string; name: string };
  action: string;
  resource: string;
  record: RecordName | null;
  isAllowed: boolean;
  at: number | null;
  address: string | null;
  /** `breaks` passes today, and would not after the change. */
  result: 'passes' | 'fails' | 'breaks' | 'record-gone';
};

/**
 * What a preview sends, one JSON object a line. `obstacles` would each refuse the save, and a
 * circumstantial change reads the time or the client.
 */
export type PreviewEvent =
  | {
      type: 'checks';
      assumed: Assumed;
      isCircumstantial: boolean;
      obstacles: string[];
      tests: TestCase[];
    }
  | { type: 'progress'; done: number; total: number }
  | { type: 'impact'; impact: Impact }
  | { type: 'failure'; message: string };
