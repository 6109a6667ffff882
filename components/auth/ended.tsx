import { Info } from 'lucide-react';
import type { ReactNode } from 'react';
import { type Ending, endingOf } from '@/lib/auth/endings';
import { PATHS, withQuery } from '@/lib/auth/paths';
import { ButtonLink } from '../ui/button';
import { EmptyState } from '../ui/empty-state';
import { SubmitButton } from '../ui/submit-button';
import type { FlowPlace } from './step';

type Props = FlowPlace & {
  reason: string;
  ending?: Ending;
  signOut: (form: FormData) => Promise<void>;
};

/** Says why a flow cannot go on, and leads to what can be done. */
export function Ended({ reason, ending, hidden: { flow, link, next }, signOut }: Props): ReactNode {
  const { title, advice } = ending ?? endingOf(reason);
  const isRecovery = flow === 'recovery' && link !== undefined;
  const invitation = withQuery(PATHS.invite, { link });
  const action =
    reason === 'wrong-account' ? (
      <form action={signOut} className="flex flex-wrap justify-center gap-2">
        <input type="hidden" name="next" value={invitation} />
        <SubmitButton look="primary">Switch account</SubmitButton>
        <ButtonLink href="/">Stay signed in</ButtonLink>
      </form>
    ) : reason === 'sign-in-first' ? (
      <ButtonLink look="primary" href={withQuery(PATHS.signIn, { next: invitation })}>
        Sign in
      </ButtonLink>
    ) : (
      <ButtonLink href={isRecovery ? PATHS.recover : (next ?? '/')}>
        {isRecovery ? 'Get a new link' : 'Continue'}
      </ButtonLink>
    );
  return (
    <EmptyState heading="h1" icon={<Info />} title={title} action={action}>
      {advice}
    </EmptyState>
  );
}
