import type { ReactNode } from 'react';
import { HiddenFields } from '@/components/ui/hidden-fields';
import { SubmitButton } from '@/components/ui/submit-button';
import { PATHS, withQuery } from '@/lib/auth/paths';
import { signOut } from './actions';

/** For a signed-in user's page that is outside the app's shell, which has its own. Whoever signs in next goes to `next`. */
export function SignOut({ next }: { next?: string } = {}): ReactNode {
  return (
    <form action={signOut} className="justify-self-center">
      <HiddenFields values={{ next: withQuery(PATHS.signIn, { next }) }} />
      <SubmitButton look="text">Sign out</SubmitButton>
    </form>
  );
}
