export const MAX_ROWS = 10_000;

export const MAX_FILE_BYTES = 8 * 2 ** 20;

export type ImportRow = {
  line: number;
  email: string;
  /** Such as the roles that it would get. */
  detail: string;
  /** `add` was done, or in a preview would be. */
  outcome: 'add' | 'skip' | 'error';
  /** Why it is skipped, or what is wrong. */
  message?: string;
};

export type ImportReport = { rows: ImportRow[]; ignoredColumns: string[] };
