import { distance } from 'fastest-levenshtein';
import type { Issue, IssueCode } from '../errors';
import { LIMITS } from '../limits';

/** Where in the data, as keys and indexes. */
export type Place = readonly (string | number)[];

/** An issue, before its place is written out. */
export type Finding = { type: Issue['type']; code: IssueCode; at: Place; message: string };

export type Findings = Generator<Finding, void>;

export function error(code: IssueCode, at: Place, message: string): Finding {
  return { type: 'error', code, at, message };
}

export function warning(code: IssueCode, at: Place, message: string): Finding {
  return { type: 'warning', code, at, message };
}

/** Stops at the limit, so that a huge and wholly wrong input is refused as quickly as any. */
export function collect(findings: Iterable<Finding>): Finding[] {
  const found: Record<Finding['type'], Finding[]> = { error: [], warning: [] };
  for (const finding of findings) {
    if (found[finding.type].length < LIMITS.issues) found[finding.type].push(finding);
    if (found.error.length === LIMITS.issues) break;
  }
  return [...found.error, ...found.warning];
}

export function toIssue({ at, ...finding }: Finding): Issue {
  const steps = at.map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`));
  return { ...finding, path: steps.join('').replace(/^\./, '') };
}

/** A sentence to append, or nothing if no known name is close. */
export function didYouMean(given: unknown, known: Iterable<string>): string {
  if (typeof given !== 'string' || given.length > LIMITS.nameLength) return '';
  let best = { name: '', distance: Math.max(2, Math.floor(given.length / 3)) + 1 };
  for (const name of known) {
    const apart = distance(given.toLowerCase(), name.toLowerCase());
    if (apart < best.distance && apart < name.length) best = { name, distance: apart };
  }
  return best.name && ` Did you mean "${best.name}"?`;
}
