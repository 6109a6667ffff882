'use client';

import { type MouseEvent, type ReactNode, useId, useRef } from 'react';
import { Button, type ButtonProps } from './button';
import { SubmitButton } from './submit-button';

type Props = ButtonProps & { question: string; consequence: string; confirmLabel: string };

/** A submit button that asks first. `name` and `value` go to the button that confirms. */
export function ConfirmButton({
  question,
  consequence,
  confirmLabel,
  name,
  value,
  ...trigger
}: Props): ReactNode {
  const id = useId();
  const dialog = useRef<HTMLDialogElement>(null);
  const open = (event: MouseEvent): void => {
    event.preventDefault();
    dialog.current?.showModal();
  };
  const close = (): void => dialog.current?.close();
  // The commands work before hydration; the click handlers cover browsers that lack them.
  const command = (kind: string): object => ({ commandfor: id, command: kind });

  return (
    <>
      <Button {...trigger} {...command('show-modal')} onClick={open} />
      <dialog
        id={id}
        ref={dialog}
        role="alertdialog"
        aria-labelledby={`${id}-question`}
        aria-describedby={`${id}-consequence`}
        className="m-auto w-[min(25rem,100vw-2rem)] rounded-xl border bg-surface p-6 text-ink shadow-xl backdrop:bg-shade"
      >
        <h2 id={`${id}-question`} className="font-semibold text-base">
          {question}
        </h2>
        <p id={`${id}-consequence`} className="wrap-anywhere mt-1.5 text-muted">
          {consequence}
        </p>
        <div className="mt-6 flex justify-end gap-2">
          <Button {...command('close')} onClick={close}>
            Cancel
          </Button>
          <SubmitButton look="danger" name={name} value={value} onClick={close}>
            {confirmLabel}
          </SubmitButton>
        </div>
      </dialog>
    </>
  );
}
