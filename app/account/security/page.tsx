import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { Badge } from '@/components/ui/badge';
import { ButtonLink } from '@/components/ui/button';
import { CardList } from '@/components/ui/card';
import { Page, Section } from '@/components/ui/page';
import { Setting } from '@/components/ui/setting';
import { TimeAgo } from '@/components/ui/time-ago';
import { FACTOR_KINDS, type FactorKind, METHOD_NAMES } from '@/lib/auth/factors';
import { PATHS } from '@/lib/auth/paths';
import { accountRights } from '@/server/access/own-account';
import { getProfile, getSecurity } from '@/server/self-service/profile';
import { accountPage } from '../account-page';
import { FlowLink } from '../flow-link';
import { OtherAddress } from './other-address';
import { providersSection } from './providers';

export const metadata: Metadata = { title: 'Security' };

const PITCHES: Record<FactorKind, string> = {
  passkey:
    'Your fingerprint, face, PIN or a security key. It cannot be phished, and needs no password.',
  totp: 'Codes from an app on your phone. It works offline.',
  email: 'We mail you a code when you sign in.',
  sms: 'We text you a code. It is the weakest of these, since a number can be taken over.',
};

export default accountPage(async ({ caller }) => {
  const [{ passwordSetAt, factors, backupCodesLeft, changes }, profile, may] = await Promise.all([
    getSecurity(caller),
    getProfile(caller),
    accountRights(caller),
  ]);
  const isOffered = (choice: string): boolean =>
    may('manageMfa') && changes.some(({ value }) => value === choice);
  const change = (choice: string, verb: string, what: string): ReactNode =>
    isOffered(choice) && (
      <FlowLink
        flow="manage-mfa"
        choice={choice}
        next={PATHS.security}
        aria-label={`${verb} ${what}`}
      >
        {verb}
      </FlowLink>
    );
  const addable = FACTOR_KINDS.filter(
    (kind) =>
      isOffered(`add:${kind}`) && (kind === 'passkey' || !factors.some((one) => one.kind === kind)),
  );

  return (
    <Page title="Security" description="How you show that it is you.">
      <CardList label="Your password and sessions">
        <Setting
          name="Password"
          actions={
            passwordSetAt &&
            may('changePassword') && (
              <FlowLink flow="change-password" next={PATHS.security}>
                Change password
              </FlowLink>
            )
          }
        >
          {passwordSetAt ? (
            <>
              Set <TimeAgo date={new Date(passwordSetAt)} />
            </>
          ) : (
            'You have none. Resetting it from the sign-in page sets one.'
          )}
        </Setting>
        <Setting
          name="Other sessions"
          actions={<ButtonLink href={PATHS.sessions}>Review sessions</ButtonLink>}
        >
          After a change here, sign out any that you no longer trust.
        </Setting>
      </CardList>
      {await providersSection(caller, may('manageProviders'))}
      <Section title="Two-step verification">
        <CardList label="Your second steps">
          {factors.length === 0 && <Setting name="Off">Signing in takes no second step.</Setting>}
          {factors.map(({ id, kind, label, isLocked, lastUsedAt }) => (
            <Setting
              key={id}
              name={METHOD_NAMES[kind]}
              badge={isLocked && <Badge>Locked</Badge>}
              actions={
                <>
                  {kind !== 'passkey' && change(`add:${kind}`, 'Change', METHOD_NAMES[kind])}
                  {change(
                    `remove:${id}`,
                    'Remove',
                    kind === 'passkey' ? label : METHOD_NAMES[kind],
                  )}
                </>
              }
            >
              {label && `${label} · `}
              {lastUsedAt ? (
                <>
                  Last used <TimeAgo date={new Date(lastUsedAt)} />
                </>
              ) : (
                'Not used yet'
              )}
              <OtherAddress {...{ kind, label, profile }} canChange={isOffered(`add:${kind}`)} />
            </Setting>
          ))}
          {factors.length > 0 && (
            <Setting
              name="Backup codes"
              actions={change('backup-codes', 'Replace', 'backup codes')}
            >
              {backupCodesLeft} left
            </Setting>
          )}
        </CardList>
      </Section>
      {addable.length > 0 && (
        <Section title="Add a second step">
          <CardList label="Second steps to add">
            {addable.map((kind) => (
              <Setting
                key={kind}
                name={METHOD_NAMES[kind]}
                actions={change(`add:${kind}`, 'Add', METHOD_NAMES[kind])}
              >
                {PITCHES[kind]}
              </Setting>
            ))}
          </CardList>
        </Section>
      )}
    </Page>
  );
});
