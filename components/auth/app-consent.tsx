'use client';

import { Check } from 'lucide-react';
import type { ReactNode } from 'react';
import { describeScope } from '@/lib/auth/oauth';
import type { PublicUser } from '@/lib/auth/user';
import type { FormAction } from '@/lib/forms';
import { ActionForm } from '../ui/action-form';
import { Alert } from '../ui/alert';
import { ButtonLink } from '../ui/button';
import { Card } from '../ui/card';
import { SubmitButton } from '../ui/submit-button';
import { Step, Strong } from './step';

type Props = {
  action: FormAction;
  request: string;
  user: PublicUser;
  app: string;
  destination: string;
  scopes: readonly string[];
  /** What each scope lets an app do, where the product has more than the standard ones. */
  scopeWords?: Readonly<Record<string, string>>;
  wasAllowed: boolean;
  switchHref: string;
};

export function AppConsent({
  action,
  request,
  user,
  app,
  destination,
  scopes,
  scopeWords,
  wasAllowed,
  switchHref,
}: Props): ReactNode {
  return (
    <Card>
      <ActionForm
        action={action}
        hidden={{ request, userId: user.id }}
        className="grid grid-cols-1 gap-5"
      >
        {(failure) => (
          <Step
            title={wasAllowed ? `Continue to ${app}` : `Allow ${app}?`}
            description={
              <>
                You are signed in as <Strong>{user.email}</Strong>.
              </>
            }
            others={
              <ButtonLink look="text" href={switchHref}>
                Use another account
              </ButtonLink>
            }
          >
            <Alert message={failure?.message} />
            <ul
              aria-label="It will be able to"
              className="grid grid-cols-1 gap-2 rounded-lg bg-wash p-4"
            >
              {scopes.map((scope) => (
                <li key={scope} className="wrap-anywhere flex gap-2">
                  <Check className="mt-0.5 size-4 shrink-0 text-accent" />
                  {describeScope(scope, scopeWords)}
                </li>
              ))}
            </ul>
            <div className="grid grid-cols-2 gap-2">
              <SubmitButton name="answer" value="deny">
                Deny
              </SubmitButton>
              <SubmitButton look="primary" name="answer" value="allow">
                {wasAllowed ? 'Continue' : 'Allow'}
              </SubmitButton>
            </div>
            <p className="wrap-anywhere text-balance text-center text-muted text-xs">
              You will go back to <Strong>{destination}</Strong>. This holds until you disconnect
              the app, which you can do in your account at any time.
            </p>
          </Step>
        )}
      </ActionForm>
    </Card>
  );
}
