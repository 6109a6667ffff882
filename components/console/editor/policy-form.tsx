import { ArrowUp, Plus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { CardList } from '@/components/ui/card';
import { Checkbox } from '@/components/ui/checkbox';
import { Disclosure } from '@/components/ui/disclosure';
import { SelectField } from '@/components/ui/field';
import { Section } from '@/components/ui/page';
import type { Algorithm, Policy, Rule } from '@/lib/authz/types';
import { newRule } from '@/lib/console/drafts';
import { ALGORITHM_WORDS, policySentences, ruleSentence } from '@/lib/console/sentences';
import { roleChoices, typesIn } from '@/lib/console/vocabulary';
import { plural } from '@/lib/text';
import type { Bound } from './context';
import { orNone, replaced, useEditing } from './context';
import { choicesOf, IconButton, INLINE, Part, Toggles } from './controls';
import { RuleCard } from './rule-card';

const EVERYTHING = { value: '*', label: 'Everything' };

export function PolicyForm({ value: policy, onChange }: Bound<Policy>): ReactNode {
  const { vocabulary } = useEditing();
  const { rules, targets, algorithm } = policy;
  const setRules = (next: readonly Rule[]): void => onChange({ ...policy, rules: next });
  const setRoles = (roles: readonly string[]): void => {
    const next = { ...targets, roles: orNone(roles) };
    onChange({ ...policy, targets: Object.values(next).some(Boolean) ? next : undefined });
  };
  const limits = policySentences(
    { ...policy, algorithm: 'deny-overrides', otherwise: undefined },
    vocabulary,
  );

  return (
    <>
      <Section title="Whom it is for">
        <Toggles
          label="Roles"
          choices={roleChoices(vocabulary)}
          value={targets?.roles ?? []}
          onChange={setRoles}
        />
        <p className="text-muted">
          {targets?.roles
            ? 'It also holds for the roles that inherit from these.'
            : 'With no role chosen, it is for every member, admins too.'}{' '}
          {limits.join(' ')}
        </p>
      </Section>
      <Section title="Rules">
        {rules.length > 0 && (
          <CardList label="Rules">
            {rules.map((rule, index) => (
              <PolicyRule key={rule.id} {...{ policy, rule, index }} onChange={setRules} />
            ))}
          </CardList>
        )}
        <div>
          <Button onClick={() => setRules([...rules, newRule(rules)])}>
            <Plus />
            Add rule
          </Button>
        </div>
      </Section>
      <Disclosure summary="How the rules work together">
        <SelectField
          label="When rules disagree"
          value={algorithm}
          choices={Object.entries(ALGORITHM_WORDS).map(([value, label]) => ({ value, label }))}
          onChange={({ target }) => onChange({ ...policy, algorithm: target.value as Algorithm })}
        />
        <Checkbox
          checked={policy.grants ?? false}
          onChange={({ target }) => onChange({ ...policy, grants: target.checked })}
        >
          Its rules give access
          <span className="block text-muted text-xs">
            If not, a rule that allows is only an exception to this policy’s own denials.
          </span>
        </Checkbox>
        <Checkbox
          checked={policy.otherwise === 'deny'}
          onChange={({ target }) =>
            onChange({ ...policy, otherwise: target.checked ? 'deny' : undefined })
          }
        >
          Deny whatever no rule here allows
        </Checkbox>
      </Disclosure>
    </>
  );
}

type RuleProps = {
  policy: Policy;
  rule: Rule;
  index: number;
  onChange(rules: readonly Rule[]): void;
};

function PolicyRule({ policy, rule, index, onChange }: RuleProps): ReactNode {
  const { vocabulary } = useEditing();
  const { rules, algorithm } = policy;
  const change = (part: Partial<Rule>): void => onChange(rules.with(index, { ...rule, ...part }));
  const actionsOn = (resources: readonly string[]): string[] => [
    ...new Set(
      typesIn(vocabulary, resources).flatMap((type) => vocabulary.resources[type]?.actions ?? []),
    ),
  ];
  const changeResources = (resources: readonly string[]): void =>
    change({
      resources,
      actions: rule.actions.filter(
        (action) => action === '*' || actionsOn(resources).includes(action),
      ),
    });

  return (
    <RuleCard
      rule={rule}
      label={`Rule ${index + 1}`}
      path={`rules[${index}]`}
      sentence={ruleSentence(rule, vocabulary, policy)}
      onChange={change}
      isOpen
      tools={
        <>
          {algorithm === 'first-match' && index > 0 && (
            <IconButton
              label="Move up"
              onClick={() => onChange(rules.toSpliced(index, 1).toSpliced(index - 1, 0, rule))}
            >
              <ArrowUp />
            </IconButton>
          )}
          <IconButton
            label="Remove rule"
            onClick={() => onChange(replaced(rules, index, undefined))}
          >
            <Trash2 />
          </IconButton>
        </>
      }
    >
      {algorithm === 'highest-priority' && (
        <Part name="Priority">
          <input
            aria-label="Priority"
            type="number"
            className={`${INLINE} w-24`}
            defaultValue={rule.priority}
            onChange={({ target }) => change({ priority: target.valueAsNumber || 0 })}
          />
        </Part>
      )}
      <Part name="About">
        <Toggles
          label="Resources"
          choices={[...choicesOf(Object.keys(vocabulary.resources), plural), EVERYTHING]}
          value={rule.resources}
          onChange={changeResources}
        />
      </Part>
      {rule.resources.length > 0 && (
        <Part name="Actions">
          <Toggles
            label="Actions"
            choices={[...choicesOf(actionsOn(rule.resources)), EVERYTHING]}
            value={rule.actions}
            onChange={(actions) => change({ actions })}
          />
        </Part>
      )}
    </RuleCard>
  );
}
