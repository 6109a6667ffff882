import type { ReactNode } from 'react';
import { opens } from '@/lib/authz/fields/terms';
import { coversAction } from '@/lib/authz/patterns';
import type { Effect } from '@/lib/authz/types';
import { type AnyRule, withEffect } from '@/lib/console/drafts';
import { fieldListFor } from '@/lib/console/matrix';
import { fieldWords } from '@/lib/console/sentences';
import { FIELD_ACTIONS, typesIn } from '@/lib/console/vocabulary';
import { Statement } from '../statement';
import { Conditions } from './conditions';
import { orNone, useEditing } from './context';
import { choicesOf, InlineSelect, Part, Toggles } from './controls';
import { Issues } from './issues';

type Props = {
  /** As a rule, whichever of the two it is. */
  rule: AnyRule;
  label: string;
  sentence: string;
  /** Where the server's issues about it are, such as `rules[2]`. */
  path: string;
  onChange(change: Partial<Omit<AnyRule, 'actions' | 'resources'>>): void;
  isOpen: boolean;
  tools: ReactNode;
  /** The parts that come before the conditions. */
  children?: ReactNode;
};

const EFFECTS = [
  { value: 'allow', label: 'Allow' },
  { value: 'deny', label: 'Deny' },
];

/** A rule as its sentence, over the controls that change it. */
export function RuleCard({
  rule,
  label,
  sentence,
  path,
  onChange,
  isOpen,
  tools,
  children,
}: Props): ReactNode {
  const { vocabulary, issues } = useEditing();
  const types = typesIn(vocabulary, rule.resources);
  const words = types.length === 1 ? vocabulary.resources[types[0] ?? ''] : undefined;
  const hasFields =
    rule.effect !== 'deny' &&
    words &&
    words.fields.length > 0 &&
    rule.actions.some((action) => FIELD_ACTIONS.some((one) => coversAction(action, one)));

  return (
    <li aria-label={label} className="grid grid-cols-1 gap-3">
      <div className="flex flex-wrap items-start gap-x-3 gap-y-1">
        <div className="min-w-0 flex-1 basis-56 pt-1.5">
          <Statement effect={rule.effect}>{sentence}</Statement>
        </div>
        <div className="flex items-center gap-0.5">{tools}</div>
      </div>
      {isOpen && (
        <div className="grid grid-cols-1 gap-4 rounded-lg bg-canvas p-3 sm:p-4">
          <EffectPart rule={rule} onChange={onChange} />
          {children}
          <Part name="Only if">
            <Conditions
              rule={rule}
              value={rule.conditions}
              onChange={(conditions) => onChange({ conditions })}
            />
          </Part>
          {(rule.holding || Boolean(words?.derivedRoles.length)) && (
            <Part name="Member is its">
              <Toggles
                label="Roles on the record"
                choices={choicesOf(words?.derivedRoles ?? [])}
                value={rule.holding ?? []}
                onChange={(holding) => onChange({ holding: orNone(holding) })}
              />
            </Part>
          )}
          {hasFields && (
            <Part name="Fields">
              <Toggles
                label="Fields"
                choices={choicesOf(
                  words.fields,
                  (field) =>
                    fieldWords(field) + (words.restricted.includes(field) ? ' (restricted)' : ''),
                )}
                value={words.fields.filter((field) => opens(rule, field, words.restricted))}
                onChange={(open) => onChange({ fields: fieldListFor(open, words, rule.fields) })}
              />
            </Part>
          )}
        </div>
      )}
      <Issues issues={issues.filter((issue) => issue.path.startsWith(path))} />
    </li>
  );
}

function EffectPart({ rule, onChange }: Pick<Props, 'rule' | 'onChange'>): ReactNode {
  const { effect = 'allow', fields, controls, related } = rule;
  // A deny has none, and coming back to an allow without them would open every field.
  const [{ droppedTerms }, about] = [useEditing(), `${rule.actions} ${rule.resources}`];
  const change = (next: Effect): void => {
    if (effect === 'allow') droppedTerms.set(about, { fields, controls, related });
    onChange({ ...droppedTerms.get(about), ...withEffect(next) });
  };
  return (
    <Part name="Effect">
      <InlineSelect label="Effect" choices={EFFECTS} value={effect} onChange={change} />
    </Part>
  );
}
