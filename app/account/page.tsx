import type { Metadata } from 'next';
import { ProfileForm } from '@/components/account/profile-form';
import { Badge } from '@/components/ui/badge';
import { DownloadLink } from '@/components/ui/button';
import { Card, CardList } from '@/components/ui/card';
import { Page, Section } from '@/components/ui/page';
import { Setting } from '@/components/ui/setting';
import { PATHS } from '@/lib/auth/paths';
import { accountRights } from '@/server/access/own-account';
import { canText } from '@/server/delivery/channels';
import { dutiesOf } from '@/server/self-service/erase';
import { getProfile, profileVersion } from '@/server/self-service/profile';
import { invitationsSection } from '../invitations-section';
import { accountPage } from './account-page';
import { saveProfile } from './actions';
import { FlowLink } from './flow-link';

export const metadata: Metadata = { title: 'Profile' };

export default accountPage(async ({ caller }) => {
  const [{ name, username, email, isEmailProven, phone }, may, duties] = await Promise.all([
    getProfile(caller),
    accountRights(caller),
    dutiesOf(caller),
  ]);
  const next = PATHS.profile;

  return (
    <Page
      title="Profile"
      description="Your name and email are shown in each workspace that you belong to."
    >
      <Card>
        <ProfileForm
          action={saveProfile}
          profile={{ name, username }}
          version={profileVersion({ name, username })}
        />
      </Card>
      {await invitationsSection(caller)}
      <Section title="How we reach you">
        <CardList label="Addresses">
          <Setting
            name="Email"
            badge={!isEmailProven && <Badge>Not confirmed</Badge>}
            actions={
              may('changeEmail') && (
                <FlowLink flow="change-email" next={next}>
                  {isEmailProven ? 'Change email' : 'Confirm or change'}
                </FlowLink>
              )
            }
          >
            {email}
          </Setting>
          {(phone || canText()) && (
            <Setting
              name="Phone"
              actions={
                may('changePhone') && (
                  <>
                    {canText() && (
                      <FlowLink flow="change-phone" next={next}>
                        {phone ? 'Change phone' : 'Add phone'}
                      </FlowLink>
                    )}
                    {phone && (
                      <FlowLink
                        flow="change-phone"
                        choice="remove"
                        next={next}
                        aria-label="Remove phone"
                      >
                        Remove
                      </FlowLink>
                    )}
                  </>
                )
              }
            >
              {phone ?? 'Add one to sign in or reset your password with it.'}
            </Setting>
          )}
        </CardList>
      </Section>
      {(may('export') || may('delete')) && (
        <Section title="Your data">
          <CardList label="Your data">
            {may('export') && (
              <Setting
                name="Export"
                actions={<DownloadLink href="/api/account/export">Download my data</DownloadLink>}
              >
                Your profile, memberships, devices, consents and activity, as JSON.
              </Setting>
            )}
            {may('delete') && (
              <Setting
                name="Delete"
                actions={
                  <FlowLink flow="delete-account" next={next}>
                    Delete my account
                  </FlowLink>
                }
              >
                {duties ?? 'Removes your account for good.'}
              </Setting>
            )}
          </CardList>
        </Section>
      )}
    </Page>
  );
});
