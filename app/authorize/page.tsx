import type { Metadata } from 'next';
import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { AppConsent } from '@/components/auth/app-consent';
import { Ended } from '@/components/auth/ended';
import { Standalone } from '@/components/shell/standalone';
import { PATHS, signInAgain, withQuery } from '@/lib/auth/paths';
import { requireInPerson } from '@/server/caller';
import { readCookie } from '@/server/http/cookies';
import { firstOfEach } from '@/server/http/page';
import { describeRequest } from '@/server/oauth/consent';
import { scopes } from '@/server/product/scopes';
import { accountPage } from '../account/account-page';
import { signOut } from '../actions';
import { SignOut } from '../sign-out';
import { answerApp } from './actions';

export const metadata: Metadata = { title: 'Allow an app' };

const consentPage = accountPage(
  async ({ caller, query: { request: id = '' } }) => {
    requireInPerson(caller);
    const found = await describeRequest(caller, {
      id,
      browser: (await readCookie('browser')) ?? '',
    });
    const here = withQuery(PATHS.consent, { request: id });
    const again = signInAgain(here);
    if (found === 'sign-in') redirect(again);
    if (found === 'gone') return ended('app-request-gone');
    return (
      <Standalone>
        <AppConsent
          {...found}
          scopeWords={scopes}
          action={answerApp}
          request={id}
          user={caller.user}
          switchHref={again}
        />
        <SignOut next={here} />
      </Standalone>
    );
  },
  { isOpenToAnySession: true },
);

/** A request that was refused at once needs no sign-in to say so. */
export default async function Authorize(props: PageProps<'/authorize'>): Promise<ReactNode> {
  const { failure } = firstOfEach(await props.searchParams);
  return failure === undefined ? consentPage(props) : ended(failure);
}

function ended(reason: string): ReactNode {
  return (
    <Standalone>
      <Ended reason={reason} hidden={{}} signOut={signOut} />
    </Standalone>
  );
}
