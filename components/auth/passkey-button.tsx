'use client';

import { Fingerprint } from 'lucide-react';
import { type ReactNode, useCallback, useEffect, useRef, useState } from 'react';
import type { StepData } from '@/lib/auth/flow';
import { Alert } from '../ui/alert';
import { Button, type ButtonProps } from '../ui/button';

type Props = Pick<ButtonProps, 'look' | 'children'> & {
  data: Pick<StepData, 'passkeyRequest' | 'passkeyCreation'>;
  /** The form's action that takes the passkey. */
  action: string;
  /** Also offers passkeys in the field whose `autocomplete` ends in `webauthn`. */
  autofills?: boolean;
};

const FAILURES: Partial<Record<string, string>> = {
  InvalidStateError: 'This device already has a passkey for your account.',
  NotAllowedError: 'No passkey was used. Try again, or choose another way.',
};

const library = (): Promise<typeof import('@simplewebauthn/browser')> =>
  import('@simplewebauthn/browser');

/** Asks the browser for a passkey, and sends its form with the answer as `credential`. */
export function PasskeyButton({
  data: { passkeyRequest, passkeyCreation },
  action,
  autofills,
  ...button
}: Props): ReactNode {
  const [field, sender] = [useRef<HTMLInputElement>(null), useRef<HTMLButtonElement>(null)];
  const [failure, setFailure] = useState<{ message: string }>();

  const send = useCallback(
    (answer: object | undefined): void => {
      if (!answer || !field.current) return;
      field.current.value = JSON.stringify(answer);
      field.current.form?.requestSubmit(sender.current);
      field.current.value = '';
    },
    [field, sender],
  );

  // Pressing the button ends autofill, so a failure starts it again.
  useEffect(() => {
    if (!autofills || !passkeyRequest) return;
    let cancel: (() => void) | undefined | null;
    const offer = async (): Promise<void> => {
      if (!(await window.PublicKeyCredential?.isConditionalMediationAvailable?.())) return;
      const { startAuthentication, WebAuthnAbortService } = await library();
      if (cancel === null) return;
      cancel = () => WebAuthnAbortService.cancelCeremony();
      send(await startAuthentication({ optionsJSON: passkeyRequest, useBrowserAutofill: true }));
    };
    // Nobody asked for this, so its failure is no news.
    offer().catch(() => {});
    return () => {
      cancel?.();
      cancel = null;
    };
  }, [autofills, passkeyRequest, send, failure]);

  async function ask(): Promise<void> {
    try {
      const { startAuthentication, startRegistration } = await library();
      send(
        await (passkeyCreation
          ? startRegistration({ optionsJSON: passkeyCreation })
          : passkeyRequest && startAuthentication({ optionsJSON: passkeyRequest })),
      );
    } catch (error) {
      const known = error instanceof Error ? FAILURES[error.name] : undefined;
      setFailure({
        message: known ?? 'This browser could not use a passkey here. Choose another way.',
      });
    }
  }

  return (
    <div className={`grid grid-cols-1 gap-2 ${autofills ? 'noscript:hidden' : ''}`}>
      <Alert message={failure?.message} />
      <noscript>
        <p className="text-center text-muted">A passkey needs JavaScript.</p>
      </noscript>
      <Button
        {...button}
        type={autofills ? 'button' : 'submit'}
        onClick={(event) => {
          event.preventDefault();
          void ask();
        }}
      >
        <Fingerprint />
        {button.children}
      </Button>
      <input ref={field} type="hidden" name="credential" />
      <button ref={sender} type="submit" name="do" value={action} formNoValidate hidden />
    </div>
  );
}
