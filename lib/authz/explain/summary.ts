import type { ConditionTrace, Explanation, PolicyTrace, RoleTrace } from './types';

const MAX_VALUE_LENGTH = 80;

/** The trace in a few lines, with the conditions of the rules that are about this request. */
export function summarize(trace: Omit<Explanation, 'summary'>): string {
  const { decision, request, subject, roles, policies } = trace;
  const { action, resourceType, resourceId, scope } = request;
  const asked = [
    `${show(subject.id)} -> ${action} on ${resourceType}`,
    resourceId === undefined ? [] : show(resourceId),
    scope === undefined ? [] : `in ${show(scope)}`,
  ];
  const lines = [
    `${decision.allowed ? 'ALLOWED' : 'DENIED'}: ${asked.flat().join(' ')}`,
    ...indent([
      `Roles: ${roles.map(describeRole).join(', ') || 'none'}`,
      ...policies.filter(({ targetMatch }) => targetMatch).flatMap(policyLines),
      `Result: ${decision.reason}`,
    ]),
  ];
  // A line break in a name must not pass for a line of the trace.
  return lines.map((line) => line.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, ' ')).join('\n');
}

function describeRole({ role, source, path }: RoleTrace): string {
  const notes = [
    { base: '', derived: '', scope: 'in this scope', location: 'at locations' }[source],
    path.length > 1 ? `through ${abridge(path.slice(0, -1)).join(' > ')}` : '',
  ].filter(Boolean);
  return notes.length > 0 ? `${role} (${notes.join(', ')})` : role;
}

function abridge(steps: readonly string[]): readonly string[] {
  return steps.length > 7 ? [...steps.slice(0, 3), '…', ...steps.slice(-3)] : steps;
}

function policyLines({ policyId, algorithm, result, rules }: PolicyTrace): string[] {
  const relevant = rules.filter(({ actionMatch, resourceMatch }) => actionMatch && resourceMatch);
  const count = `${rules.filter(({ matched }) => matched).length} of ${rules.length} rules match`;
  const details = relevant.flatMap(({ ruleId, effect, matched, conditions }) => [
    `${effect} ${ruleId}: ${matched ? 'matches' : 'does not match'}`,
    ...indent(
      conditions.logic === 'all'
        ? conditions.children.flatMap(conditionLines)
        : conditionLines(conditions),
    ),
  ]);
  return [`${policyId} [${algorithm}]: ${result} (${count})`, ...indent(details)];
}

function conditionLines(trace: ConditionTrace): string[] {
  const mark = `[${trace.result ?? 'unknown'}]`;
  if (trace.type === 'group') {
    return [`${mark} ${trace.logic} of`, ...indent(trace.children.flatMap(conditionLines))];
  }
  const { field, operator, expected, actual, note } = trace;
  if (operator === 'custom') return [`${mark} evaluator ${field}`];
  const value = operator.endsWith('exists') ? '' : ` ${show(expected)}`;
  return [`${mark} ${field} ${operator}${value} (${note ?? `actual: ${show(actual)}`})`];
}

function show(value: unknown): string {
  let text: string;
  try {
    text = JSON.stringify(value) ?? typeof value;
  } catch {
    // A bigint, or a record that refers to itself.
    text = typeof value;
  }
  return text.length > MAX_VALUE_LENGTH ? `${text.slice(0, MAX_VALUE_LENGTH)}…` : text;
}

function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}
