'use client';

import { createContext, type ReactNode, useContext } from 'react';
import type { StepViewProps } from '@/lib/auth/flow';
import { PATHS, withQuery } from '@/lib/auth/paths';
import { Alert } from '../ui/alert';
import { ButtonLink } from '../ui/button';
import { SubmitButton } from '../ui/submit-button';

/** What the page sends with each form: `flow`, and any `next`, `link` or `choice`. */
export type FlowPlace = { hidden: Readonly<Record<string, string | undefined>> };

export type StepView = (form: StepViewProps) => ReactNode;

export const StepContext = createContext<
  FlowPlace & { message?: string; warning?: string; cancel?: ReactNode }
>({
  hidden: {},
});

type Props = {
  title: string;
  description?: ReactNode;
  /** The label of the button that Enter presses. Leave it out if the children bring their own. */
  submit?: string;
  isDangerous?: boolean;
  /** Goes under that button. */
  after?: ReactNode;
  /** `OtherAction`s and links, in a row at the end. */
  others?: ReactNode;
  /** For a form that comes after the change has been made. */
  isFinal?: boolean;
  children?: ReactNode;
};

/** The frame of every form of a flow. */
export function Step({
  title,
  description,
  submit,
  isDangerous,
  after,
  others,
  isFinal,
  children,
}: Props): ReactNode {
  const { message, warning, cancel } = useContext(StepContext);
  return (
    <>
      <header className="wrap-anywhere mb-1 text-center">
        <h1
          tabIndex={-1}
          className="text-balance font-semibold text-xl tracking-tight outline-none"
        >
          {title}
        </h1>
        {description && <p className="mt-1 text-balance text-muted">{description}</p>}
      </header>
      <Alert message={warning} />
      <Alert message={message} />
      {children}
      {submit && <SubmitButton look={isDangerous ? 'danger' : 'primary'}>{submit}</SubmitButton>}
      {after}
      <div className="flex flex-wrap justify-center gap-x-5 gap-y-2 empty:hidden">
        {others}
        {!isFinal && cancel}
      </div>
    </>
  );
}

/** Asks for one of the form's `actions`. Those need none of its fields. */
export function OtherAction({ name, children }: { name: string; children: ReactNode }): ReactNode {
  return (
    <SubmitButton look="text" name="do" value={name} formNoValidate>
      {children}
    </SubmitButton>
  );
}

/** For an invitee who has an account. Unless told otherwise, it leads back to the invitation. */
export function SignInAnotherWay({ next }: { next?: string }): ReactNode {
  const { link } = useContext(StepContext).hidden;
  const href = withQuery(PATHS.signIn, { next: next ?? withQuery(PATHS.invite, { link }) });
  return (
    <ButtonLink look="text" href={href}>
      Sign in another way
    </ButtonLink>
  );
}

export function Strong({ children }: { children: ReactNode }): ReactNode {
  return <strong className="font-medium text-ink">{children}</strong>;
}
