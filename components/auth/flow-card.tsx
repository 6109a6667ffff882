'use client';

import { type ReactNode, useEffect, useRef } from 'react';
import type { FlowForm } from '@/lib/auth/flow';
import type { FormAction } from '@/lib/forms';
import { Alert } from '../ui/alert';
import { Card } from '../ui/card';
import { useFormAction } from '../ui/form-action';
import { SubmitButton } from '../ui/submit-button';
import { STEP_VIEWS } from './steps';

type Props = {
  action: FormAction<FlowForm>;
  initial: FlowForm;
  hidden?: Readonly<Record<string, string>>;
};

/** Shows whichever form a flow waits at. */
export function FlowCard({ action, initial, hidden }: Props): ReactNode {
  const [form, submit] = useFormAction(action, initial, ({ message, values }) => ({
    step: values.step ?? initial.step,
    message,
    data: { values },
  }));
  const element = useRef<HTMLFormElement>(null);
  useEffect(() => {
    if (form.message || form.errors) firstToCorrect(element.current)?.focus();
  }, [form]);

  const view = STEP_VIEWS[form.step];
  if (!view) throw new Error(`STEP_VIEWS has no view for the step "${form.step}".`);

  return (
    <Card>
      <form key={form.step} ref={element} action={submit} className="grid grid-cols-1 gap-5">
        <header className="mb-1 text-center">
          <h1 className="font-semibold text-xl tracking-tight">{view.title}</h1>
          <p className="mt-1 text-balance text-muted">{view.description}</p>
        </header>
        <Alert message={form.message} />
        {Object.entries({ ...hidden, step: form.step }).map(([name, value]) => (
          <input key={name} type="hidden" name={name} value={value} />
        ))}
        <view.Fields values={form.data?.values ?? {}} errors={form.errors ?? {}} />
        <SubmitButton look="primary">{view.submitLabel}</SubmitButton>
      </form>
    </Card>
  );
}

/** A field with an error, else the password, which a refused form never keeps. */
function firstToCorrect(form: HTMLFormElement | null): HTMLElement | null | undefined {
  return (
    form?.querySelector<HTMLElement>('[aria-invalid]') ??
    form?.querySelector<HTMLElement>('[autocomplete$=password]')
  );
}
