import { type RefObject, useLayoutEffect, useState } from 'react';
import { type FormField, rebase, savedText, type TheirChange, WAS } from '@/lib/form-fields';
import {
  type ActionFailure,
  type ActionState,
  type Fields,
  isConflict,
  readFields,
  SENT_ALONG,
} from '@/lib/forms';
import { changedControls } from './unsaved';

type Editing = {
  /** The hidden fields that say what the form started from. */
  basis: Fields;
  /** After a conflict, its values are the other's changes with the user's own on top. */
  failure: ActionFailure | undefined;
  theirs?: TheirChange[];
};

/**
 * Keeps a form's version with what its controls show. A new render of the page moves it only while
 * nothing is typed, or else a save would replace a change that the user never saw.
 */
export function useVersion(
  form: RefObject<HTMLFormElement | null>,
  state: ActionState,
  version: string | undefined,
  saved: readonly FormField[],
): Editing {
  const { failure } = state;
  const [opened, setOpened] = useState({ state, version, saved });
  if (state !== opened.state) {
    const startsOver = !failure || isConflict(failure.code);
    setOpened(startsOver ? { state, version, saved } : { ...opened, state });
  }
  useLayoutEffect(() => {
    if (version === opened.version || !form.current) return;
    if ((failure && saved.length > 0) || isEdited(form.current, opened.saved)) return;
    form.current.reset();
    setOpened({ ...opened, version, saved });
  }, [form, failure, version, saved, opened]);

  if (opened.version === undefined) return { basis: {}, failure };
  const start = {
    [SENT_ALONG.version]: opened.version,
    ...Object.fromEntries(opened.saved.map((field) => [WAS + field.name, savedText(field)])),
  };
  if (!failure) return { basis: start, failure };

  const { values, theirs } = isConflict(failure.code)
    ? rebase(failure.values, opened.saved)
    : { values: failure.values, theirs: undefined };
  const sent = Object.fromEntries(
    Object.entries(values).filter(([name]) => name === SENT_ALONG.version || name.startsWith(WAS)),
  );
  const basis = theirs ? { ...sent, ...start } : { ...start, ...sent };
  return { basis, failure: { ...failure, values }, theirs };
}

/** The defaults are the new render's by now, so a control that was left alone may differ from its own. */
function isEdited(form: HTMLFormElement, before: readonly FormField[]): boolean {
  const typed = readFields(new FormData(form));
  return changedControls(form).some(({ name }) => {
    const field = before.find((one) => one.name === name);
    return !field || (typed[name] ?? '') !== savedText(field);
  });
}
