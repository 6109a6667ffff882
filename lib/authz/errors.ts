export type IssueCode =
  | 'SYNTAX'
  | 'TOO_LARGE'
  | 'TOO_DEEP'
  | 'INVALID_TYPE'
  | 'MISSING_FIELD'
  | 'UNKNOWN_FIELD'
  | 'INVALID_ALGORITHM'
  | 'INVALID_RULE'
  | 'INVALID_EFFECT'
  | 'INVALID_OPERATOR'
  | 'INVALID_CONDITION'
  | 'INVALID_REGEX'
  | 'DUPLICATE_ROLE_ID'
  | 'DUPLICATE_POLICY_ID'
  | 'DANGLING_INHERIT'
  | 'NO_EFFECT'
  | 'UNKNOWN_RESOURCE'
  | 'UNKNOWN_ACTION'
  | 'UNKNOWN_ATTRIBUTE'
  | 'UNKNOWN_RELATION'
  | 'UNKNOWN_ROLE'
  | 'UNKNOWN_EVALUATOR'
  | 'UNKNOWN_SUBJECT'
  | 'UNKNOWN_SCOPE'
  | 'BUILT_IN'
  | 'CIRCULAR_INHERIT'
  | 'EMPTY_ROLE'
  | 'DUPLICATE_RULE_ID'
  | 'TYPE_MISMATCH';

export type Issue = {
  type: 'error' | 'warning';
  code: IssueCode;
  /** Such as `policies[0].rules[2].effect`. */
  path: string;
  message: string;
  roleId?: string;
  policyId?: string;
  /** For an issue in a file. Both count from 1. */
  line?: number;
  column?: number;
};

export type Position = Pick<Issue, 'line' | 'column'>;

/** Thrown for definitions, a file or an admin's change, with everything that is wrong. */
export class ValidationError extends Error {
  override readonly name = 'ValidationError';
  readonly code = 'INVALID_DEFINITIONS';

  constructor(readonly issues: readonly Issue[]) {
    super(issues.map(describeIssue).join('\n'));
  }
}

/** A `ValidationError` of one issue. */
export function refusal(
  code: IssueCode,
  path: string,
  message: string,
  position?: Position,
): ValidationError {
  return new ValidationError([{ type: 'error', code, path, message, ...position }]);
}

function describeIssue({ line, column, path, message, roleId, policyId }: Issue): string {
  // Definitions come from several places, so an index alone may not find one.
  const id = roleId ?? policyId;
  const named =
    id === undefined
      ? path
      : path.replace(/^(roles|policies)\[\d+\]/, (root) => `${root} ("${id}")`);
  return [line && `line ${line}, column ${column}`, named, message].filter(Boolean).join(': ');
}

/** Thrown by a renderer, because a filter that skipped the comparison would return too much. */
export class FilterError extends Error {
  override readonly name = 'FilterError';
  readonly code = 'UNSUPPORTED_FILTER';

  constructor(comparison: string) {
    super(`A database filter cannot express ${comparison}.`);
  }
}
