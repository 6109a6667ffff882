import type { ReactNode } from 'react';

export const TABS = 'flex w-fit max-w-full flex-wrap gap-0.5 rounded-lg bg-wash p-0.5';

export const TAB =
  'flex h-8 items-center rounded-md px-3 font-medium text-muted hover:text-ink disabled:opacity-50 aria-pressed:bg-surface aria-pressed:text-ink aria-pressed:shadow-xs aria-[current]:bg-surface aria-[current]:text-ink aria-[current]:shadow-xs';

type Props<Value> = {
  label: string;
  choices: readonly { value: Value; label: string }[];
  value: Value;
  onChange(value: NoInfer<Value>): void;
  isLocked?: boolean;
};

/** Buttons that switch between views of one thing. */
export function Switcher<Value extends string>({
  label,
  choices,
  value,
  onChange,
  isLocked,
}: Props<Value>): ReactNode {
  return (
    <fieldset aria-label={label} className={TABS}>
      {choices.map((choice) => (
        <button
          key={choice.value}
          type="button"
          className={TAB}
          aria-pressed={choice.value === value}
          disabled={isLocked && choice.value !== value}
          onClick={() => onChange(choice.value)}
        >
          {choice.label}
        </button>
      ))}
    </fieldset>
  );
}
