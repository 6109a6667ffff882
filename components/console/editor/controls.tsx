import { Check, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ButtonProps } from '@/components/ui/button';
import { Button } from '@/components/ui/button';
import type { Choice } from '@/lib/form-fields';
import { capitalized, inWords } from '@/lib/text';
import type { Bound } from './context';

/** For the controls that stand in a row and read as a sentence. */
export const INLINE =
  'h-9 min-w-0 max-w-full rounded-lg border border-edge bg-surface px-2.5 text-base shadow-xs field-sizing-content focus-visible:-outline-offset-1 sm:h-8 sm:text-sm';

type Choosing<Value> = Bound<Value> & { label: string; choices: readonly Choice[] };

export function InlineSelect<Value extends string>({
  label,
  choices,
  value,
  onChange,
}: Choosing<Value>): ReactNode {
  return (
    <select
      aria-label={label}
      className={INLINE}
      value={value}
      onChange={({ target }) => onChange(target.value as Value)}
    >
      {choices.map((choice) => (
        <option key={choice.value} value={choice.value}>
          {choice.label}
        </option>
      ))}
    </select>
  );
}

/** Any number of the choices. One that is chosen and not on offer is shown too, so that it can go. */
export function Toggles({
  label,
  choices,
  value,
  onChange,
}: Choosing<readonly string[]>): ReactNode {
  const strays = value.filter((one) => !choices.some((choice) => choice.value === one));
  return (
    <fieldset aria-label={label} className="flex min-w-0 flex-wrap gap-1.5">
      {[...choices, ...strays.map((one) => ({ value: one, label: one }))].map((choice) => {
        const isOn = value.includes(choice.value);
        const toggled = isOn
          ? value.filter((one) => one !== choice.value)
          : [...value, choice.value];
        return (
          <Button
            key={choice.value}
            look="chip"
            aria-pressed={isOn}
            onClick={() => onChange(toggled)}
          >
            {isOn ? <Check /> : <Plus />}
            <span className="max-w-48 truncate">{choice.label}</span>
          </Button>
        );
      })}
    </fieldset>
  );
}

/** One part of a rule, with what it is in the margin. */
export function Part({ name, children }: { name: string; children: ReactNode }): ReactNode {
  return (
    <div className="grid grid-cols-1 gap-x-4 gap-y-1.5 sm:grid-cols-[6rem_minmax(0,1fr)]">
      <span className="text-muted sm:pt-1">{name}</span>
      <div className="grid grid-cols-1 content-start justify-items-start gap-2">{children}</div>
    </div>
  );
}

export function IconButton({ label, ...button }: ButtonProps & { label: string }): ReactNode {
  return <Button look="icon" aria-label={label} title={label} {...button} />;
}

export function choicesOf(
  names: readonly string[],
  words: (name: string) => string = inWords,
): Choice[] {
  return names.map((value) => ({ value, label: capitalized(words(value)) }));
}
