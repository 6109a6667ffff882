export type IssueCode =
  | 'INVALID_TYPE'
  | 'INVALID_CONDITION'
  | 'INVALID_OPERATOR'
  | 'TOO_DEEP'
  | 'DUPLICATE_ROLE_ID'
  | 'DANGLING_INHERIT'
  | 'UNKNOWN_RESOURCE'
  | 'UNKNOWN_ACTION'
  | 'UNKNOWN_ATTRIBUTE'
  | 'UNSUPPORTED';

export type Issue = { code: IssueCode; path: string; message: string };

/** Thrown by `compile`, with everything that is wrong. */
export class ValidationError extends Error {
  override readonly name = 'ValidationError';
  readonly code = 'INVALID_DEFINITIONS';

  constructor(readonly issues: readonly Issue[]) {
    super(issues.map(({ path, message }) => `${path}: ${message}`).join('\n'));
  }
}

/** Thrown by a renderer, because a filter that skipped the comparison would return too much. */
export class FilterError extends Error {
  override readonly name = 'FilterError';
  readonly code = 'UNSUPPORTED_FILTER';

  constructor(comparison: string) {
    super(`A database filter cannot express ${comparison}.`);
  }
}
