export const LIMITS = {
  /** Rows that one request looks at, where the policy has a residual that only the check decides. */
  scannedRows: 10_000,
  bulkRows: 1000,
  groups: 1000,
  groupFields: 3,
  filterTests: 20,
  filterValues: 100,
  filterText: 1000,
  selectedFields: 100,
  includes: 5,
  includeDepth: 3,
  /** Of a to-many relation, for each row. */
  includedRows: 20,
  cursorLength: 4000,
} as const;
