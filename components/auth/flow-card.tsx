'use client';

import { type ComponentType, type ReactNode, useEffect, useRef, useState } from 'react';
import type { PageForm, StepViewProps } from '@/lib/auth/flow';
import { own } from '@/lib/collections';
import type { FormAction } from '@/lib/forms';
import { Card } from '../ui/card';
import { useFormAction } from '../ui/form-action';
import { HiddenFields } from '../ui/hidden-fields';
import { Ended } from './ended';
import { type FlowPlace, OtherAction, StepContext } from './step';
import { STEP_VIEWS } from './views';

type Props = FlowPlace & {
  action: FormAction<PageForm>;
  signOut: (form: FormData) => Promise<void>;
  initial: PageForm;
  /** Whether its first form can be cancelled too. */
  hasWayOut: boolean;
  /** The product's own, which come before ours. */
  views?: Readonly<Record<string, ComponentType<StepViewProps>>>;
};

/** Shows whichever form a flow waits at. */
export function FlowCard({ action, signOut, initial, hasWayOut, hidden, views }: Props): ReactNode {
  const [answer, submit] = useFormAction(action, initial, ({ message, values }) => ({
    step: values.step ?? initial.step,
    message,
    data: { values },
    isUnchanged: true,
  }));
  const [known, setKnown] = useState(initial);
  if (!answer.isUnchanged && answer !== known) setKnown(answer);
  const form = answer.isUnchanged
    ? {
        ...known,
        errors: undefined,
        message: answer.message,
        data: { ...known.data, ...answer.data },
      }
    : answer;

  const element = useRef<HTMLFormElement>(null);
  const first = useRef(answer);
  useEffect(() => {
    // The second form of a flow comes as a new page, which leaves the focus nowhere.
    const isLost = !answer.isFresh && document.activeElement === document.body;
    if (answer !== first.current || isLost)
      toFocus(element.current, Boolean(answer.message))?.focus();
  }, [answer]);

  if (form.step === 'ended')
    return (
      <Ended
        reason={form.data?.reason ?? ''}
        ending={form.data?.ending}
        hidden={hidden}
        signOut={signOut}
      />
    );
  const View = own(views, form.step) ?? STEP_VIEWS[form.step];
  if (!View)
    throw new Error(
      `The step "${form.step}" has no view. Add one to \`views\` in product/index.ts.`,
    );

  const { step, isFresh, ticket, message, data = {}, errors = {} } = form;
  const sent = { ...hidden, ...ticket, step, isFresh: isFresh ? 'true' : undefined };
  return (
    <Card>
      <form key={step} ref={element} action={submit} className="grid grid-cols-1 gap-5">
        <HiddenFields values={sent} />
        <StepContext
          value={{
            message,
            warning: data.warning,
            hidden,
            cancel: (hasWayOut || !isFresh) && <OtherAction name="cancel">Cancel</OtherAction>,
          }}
        >
          <View data={data} values={data.values ?? {}} errors={errors} />
        </StepContext>
      </form>
    </Card>
  );
}

/** A field with an error; after a refusal the password, which is never kept; else where the form begins. */
function toFocus(form: HTMLFormElement | null, wasRefused: boolean): HTMLElement | undefined {
  const choices = [
    '[aria-invalid]',
    ...(wasRefused ? ['[autocomplete$=password]'] : []),
    'input:not([type=hidden],[hidden],[type=checkbox])',
    'h1',
  ];
  return choices.flatMap((selector) => form?.querySelector<HTMLElement>(selector) ?? [])[0];
}
