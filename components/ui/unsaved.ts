// Read from the page and not from events, since people also type before it has hydrated.

type Control = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

const CONTROLS = 'form input:not([type=hidden]), form textarea, form select';

/** Those that no longer hold their default. */
export function changedControls(within: ParentNode): Control[] {
  return [...within.querySelectorAll<Control>(CONTROLS)].filter((control) => {
    if (control instanceof HTMLSelectElement)
      return [...control.options].some((option) => option.defaultSelected && !option.selected);
    return control instanceof HTMLInputElement && ['checkbox', 'radio'].includes(control.type)
      ? control.checked !== control.defaultChecked
      : control.value !== control.defaultValue;
  });
}

/** A refused form has what was typed as its defaults. */
export function hasUnsavedText(): boolean {
  return (
    document.querySelector('[data-unsaved]') !== null ||
    changedControls(document).length > 0 ||
    [...document.querySelectorAll<Control>(CONTROLS)].some(
      (control) => control.value && control.closest('form[data-refused]'),
    )
  );
}
