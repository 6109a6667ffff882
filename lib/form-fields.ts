import type { Fields } from './forms';

export type Choice = { value: string; label: string; detail?: string };

/** One control of a form about a record. `name` is a dotted path. */
export type FormField = {
  name: string;
  label: string;
  hint?: string;
  required?: boolean;
  /** Makes it a text area. */
  rows?: number;
  /** Makes it a list to choose from. */
  choices?: readonly Choice[];
  type?: 'date' | 'number' | 'password';
  value?: string;
  /** What the record held, so that a control that is left alone is not written. */
  was?: string;
};

/** Names the hidden control that holds another's `was`. */
export const WAS = 'was:';

/** The fields that the server offers, with the record's values. */
export function offerFields(
  fields: readonly FormField[],
  offered: readonly string[],
  record?: object,
): FormField[] {
  return fields
    .filter(({ name }) => offered.includes(name))
    .map((field) => {
      if (!record) return field;
      const held = field.name
        .split('.')
        .reduce<unknown>((holder, key) => Reflect.get(Object(holder), key), record);
      const value = held instanceof Date ? held.toISOString().slice(0, 10) : String(held ?? '');
      return { ...field, value, was: value };
    });
}

/** Writing back the others would undo what someone else has changed meanwhile. */
export function changedFields(fields: Fields): Fields {
  const isChanged = ([name, value]: [string, string]): boolean =>
    !name.startsWith(WAS) && fields[WAS + name] !== value;
  return Object.fromEntries(Object.entries(fields).filter(isChanged));
}

/** A checkbox, for an `ActionForm`'s `saved`. */
export function checkboxField(name: string, label: string, isOn: boolean): FormField {
  const choices = [
    { value: 'on', label: 'On' },
    { value: '', label: 'Off' },
  ];
  return { name, label, choices, value: isOn ? 'on' : '' };
}

/** The value as its control would send it. */
export function savedText({ value = '' }: FormField): string {
  return value.replace(/\r\n?/g, '\n');
}

/** A field that someone else has changed. It is contested if the user has given it a third value. */
export type TheirChange = { name: string; label: string; text: string; isContested: boolean };

/** What a form sent, moved onto what is `saved` now: each control that was left alone follows that. */
export function rebase(
  sent: Fields,
  saved: readonly FormField[],
): { values: Fields; theirs: TheirChange[] } {
  const values = new Map(Object.entries(sent));
  const theirs = saved.flatMap((field): TheirChange[] => {
    const { name, label, choices } = field;
    const [was, mine, now] = [values.get(WAS + name), values.get(name) ?? '', savedText(field)];
    if (was === undefined || was === now) return [];
    // An empty one is left out, as a checkbox without a tick is.
    if (mine === was) values.delete(name);
    if (mine === was && now) values.set(name, now);
    const text = choices?.find(({ value }) => value === now)?.label ?? now;
    return [{ name, label, text, isContested: mine !== was && mine !== now }];
  });
  return { values: Object.fromEntries(values), theirs };
}
