import { Ban, CircleCheck, CircleMinus, CircleQuestionMark } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ConditionTrace, Explanation, PolicyTrace, RoleTrace, RuleTrace } from '@/lib/authz';
import type { Why } from '@/lib/console/explorer';
import type { Wording } from '@/lib/console/phrases';
import {
  attributeAt,
  comparisonPhrase,
  conditionPhrase,
  valuePhrase,
  wordingFor,
} from '@/lib/console/phrases';
import { fieldWords } from '@/lib/console/sentences';
import type { Vocabulary } from '@/lib/console/vocabulary';
import { roleName } from '@/lib/console/vocabulary';
import { allOf, anyOf, capitalized, inWords, plural } from '@/lib/text';
import { SURFACE } from '../ui/card';
import { assumptionSentence } from './circumstances';

const MARKS = {
  holds: { Icon: CircleCheck, colour: 'text-accent', said: 'Holds' },
  misses: { Icon: CircleMinus, colour: 'text-muted', said: 'Does not hold' },
  unknown: { Icon: CircleQuestionMark, colour: 'text-muted', said: 'Cannot be told' },
  allow: { Icon: CircleCheck, colour: 'text-accent', said: 'Allows' },
  deny: { Icon: Ban, colour: 'text-danger', said: 'Denies' },
  abstain: { Icon: CircleMinus, colour: 'text-muted', said: 'Has no say' },
};

const LOGIC = { all: 'All of these', any: 'Any of these', none: 'None of these' };

/** A decision as a tree: the roles held, then each rule that is about the request, down to its values. */
export function Trace({
  why,
  action,
  resource,
}: {
  why: Why;
  action: string;
  resource: string;
}): ReactNode {
  const { member, record, extent, trace, fields, vocabulary, assumed } = why;
  const what = record
    ? `“${record.label}”`
    : `${{ always: 'all', conditional: 'some', never: 'any' }[extent]} ${plural(resource)}`;
  const wording = wordingFor(vocabulary, [resource]);
  const isSome = extent === 'conditional';
  return (
    <section aria-label="Answer" className={`${SURFACE} wrap-anywhere overflow-hidden`}>
      <header className={`px-5 py-4 ${extent === 'never' ? 'bg-danger-wash' : 'bg-accent-wash'}`}>
        <h2 className="font-semibold text-base">
          {member.name} {extent === 'never' ? 'cannot' : 'can'} {inWords(action)} {what}
        </h2>
        <p className="mt-0.5">
          {!trace
            ? 'They are suspended, or their account is disabled.'
            : isSome
              ? 'It depends on the record. Choose one to see how.'
              : reasonFor(trace, vocabulary)}
        </p>
      </header>
      <div className="grid grid-cols-1 gap-4 p-5">
        {trace && (
          <ul className="grid grid-cols-1 gap-4">
            <Branch
              mark={trace.roles.length > 0 ? 'holds' : 'misses'}
              label={<strong className="font-medium">Roles held</strong>}
            >
              {[...new Set(trace.roles.map((one) => rolePhrase(one, vocabulary, resource)))].map(
                (phrase) => (
                  <li key={phrase}>{phrase}</li>
                ),
              )}
              {trace.roles.length === 0 && <li className="text-muted">None</li>}
            </Branch>
            {!trace.policies.some(isOfRoles) && (
              <Branch mark="abstain" label="None of their roles has a rule about this." />
            )}
            {trace.policies.map((policy) => (
              <Branch
                key={policy.policyId}
                mark={isSome ? 'unknown' : policy.result}
                label={
                  <strong className="font-medium">
                    {isOfRoles(policy) ? 'What their roles say' : `Policy “${policy.policyName}”`}
                  </strong>
                }
              >
                {policy.rules.map((rule, index) => (
                  <Branch
                    key={index}
                    mark={
                      rule.conditions.result === null && !record
                        ? 'unknown'
                        : rule.matched
                          ? rule.effect
                          : 'misses'
                    }
                    label={rulePhrase(rule, policy, vocabulary)}
                  >
                    {(rule.conditions.logic === 'all'
                      ? rule.conditions.children
                      : [rule.conditions]
                    ).map((part, at) => (
                      <Test key={at} trace={part} wording={wording} />
                    ))}
                  </Branch>
                ))}
              </Branch>
            ))}
          </ul>
        )}
        {fields && (
          <p className="border-t pt-4 text-muted">
            Fields: {allOf(fields.open.map(fieldWords)) || 'none'}.
            {fields.closed.length > 0 && ` Not ${anyOf(fields.closed.map(fieldWords))}.`}
          </p>
        )}
        <p className="text-muted text-xs">{assumptionSentence(assumed)}</p>
      </div>
    </section>
  );
}

function Branch({
  mark,
  label,
  children,
}: {
  mark: keyof typeof MARKS;
  label: ReactNode;
  children?: ReactNode;
}): ReactNode {
  const { Icon, colour, said } = MARKS[mark];
  return (
    <li>
      <p className="flex gap-2">
        <Icon role="img" aria-label={said} className={`mt-0.5 size-4 shrink-0 ${colour}`} />
        <span className="min-w-0">{label}</span>
      </p>
      <ul className="mt-1.5 ml-[7px] grid grid-cols-1 gap-1.5 border-edge border-l pl-4 empty:hidden">
        {children}
      </ul>
    </li>
  );
}

function Test({ trace, wording }: { trace: ConditionTrace; wording: Wording }): ReactNode {
  const mark = trace.result === null ? 'unknown' : trace.result ? 'holds' : 'misses';
  if (trace.type === 'group') {
    const parts = trace.children.map((child, index) => (
      <Test key={index} trace={child} wording={wording} />
    ));
    return parts.length === 1 && trace.logic !== 'none' ? (
      parts
    ) : (
      <Branch mark={mark} label={LOGIC[trace.logic]}>
        {parts}
      </Branch>
    );
  }
  const { field, operator, expected, actual } = trace;
  if (operator === 'custom')
    return <Branch mark={mark} label={capitalized(conditionPhrase({ custom: field }, wording))} />;
  if (field === 'resource.roles')
    return (
      <Branch
        mark={mark}
        label={`The member is its ${anyOf((expected as string[]).map(inWords))}`}
      />
    );
  const attribute = attributeAt(field, wording);
  const isSilent =
    attribute.type === 'boolean' ||
    (actual === null && trace.result === null && field.startsWith('resource.'));
  return (
    <Branch
      mark={mark}
      label={
        <>
          {capitalized(comparisonPhrase({ field, operator, value: expected }, wording))}
          {attribute.type === 'boolean' && trace.result === false && (
            <span className="text-muted"> · not so here</span>
          )}
          {!isSilent && (
            <span className="text-muted"> · here: {valuePhrase(actual, attribute, wording)}</span>
          )}
        </>
      }
    />
  );
}

function isOfRoles({ policyId }: Pick<PolicyTrace, 'policyId'>): boolean {
  return policyId === '__rbac__';
}

function reasonFor(
  { decision: { allowed, policy: policyId = '', rule = '' }, policies }: Explanation,
  vocabulary: Vocabulary,
): string {
  const does = allowed ? 'allows' : 'denies';
  if (isOfRoles({ policyId })) return `The role ${rolesBehind(rule, vocabulary)} ${does} it.`;
  const policy = policies.find((one) => one.policyId === policyId);
  if (policy) return `The policy “${policy.policyName}” ${does} it.`;
  return allowed ? 'The rules below allow it.' : 'No role or policy allows it.';
}

function rulePhrase(
  { ruleId, effect, description, conditions }: RuleTrace,
  policy: PolicyTrace,
  vocabulary: Vocabulary,
): string {
  const who = isOfRoles(policy)
    ? rolesBehind(ruleId, vocabulary)
    : description
      ? `“${description}”`
      : 'A rule';
  return `${who} ${effect === 'allow' ? 'allows' : 'denies'} it${conditions.children.length > 0 ? ' if' : '.'}`;
}

/** A role's rule has an id such as `editor[3]`, or `a[0]+b[2]@location` for roles held at locations. */
function rolesBehind(ruleId: string, vocabulary: Vocabulary): string {
  const names = ruleId
    .split(/\[\d+\](?:\+|@location)?/)
    .filter(Boolean)
    .map((id) => roleName(vocabulary, id));
  return anyOf([...new Set(names)]) + (ruleId.endsWith('@location') ? ', held at a location,' : '');
}

function rolePhrase(
  { role, source, path }: RoleTrace,
  vocabulary: Vocabulary,
  resource: string,
): string {
  if (source === 'derived') return `${capitalized(inWords(role))} of this ${inWords(resource)}`;
  const through = path.length > 1 ? `, through ${roleName(vocabulary, path[0] ?? '')}` : '';
  return (
    roleName(vocabulary, role) +
    through +
    { base: ', in every workspace', scope: '', location: ', at a location' }[source]
  );
}
