import type { Metadata } from 'next';
import { ActionButton } from '@/components/ui/action-button';
import { Badge } from '@/components/ui/badge';
import { CardList } from '@/components/ui/card';
import { Page, Section } from '@/components/ui/page';
import { Setting } from '@/components/ui/setting';
import { TimeAgo } from '@/components/ui/time-ago';
import { listDevices } from '@/server/accounts/devices';
import { deviceCookies } from '@/server/http/caller';
import { accountPage } from '../account-page';
import { forget } from '../actions';

export const metadata: Metadata = { title: 'Devices' };

const KINDS = [
  {
    kind: 'trusted',
    title: 'Trusted',
    meaning: 'These skip your second step.',
    verb: 'Stop trusting',
  },
  {
    kind: 'seen',
    title: 'Recognised',
    meaning: 'We do not write to you when one of these signs in. They skip nothing.',
    verb: 'Forget',
  },
];

export default accountPage(async ({ caller }) => {
  const devices = await listDevices(caller, Object.values(await deviceCookies()));
  return (
    <Page
      title="Devices"
      description="Removing a device here does not sign it out. Do that under Sessions."
    >
      {KINDS.map(({ kind, title, meaning, verb }) => {
        const some = devices.filter((device) => device.kind === kind);
        return (
          <Section key={kind} title={title}>
            <CardList label={`${title} devices`}>
              <li className="text-muted">
                {some.length > 0 ? meaning : `No device is ${title.toLowerCase()}.`}
              </li>
              {some.map(({ id, device, address, lastSeenAt, expiresAt, isCurrent }) => (
                <Setting
                  key={id}
                  name={device}
                  badge={isCurrent && <Badge tone="accent">This device</Badge>}
                  actions={
                    <ActionButton action={forget} hidden={{ id }} aria-label={`${verb} ${device}`}>
                      {verb}
                    </ActionButton>
                  }
                >
                  Signed in <TimeAgo date={new Date(lastSeenAt)} />
                  {address && ` from ${address}`} · Ends <TimeAgo date={new Date(expiresAt)} />
                </Setting>
              ))}
            </CardList>
          </Section>
        );
      })}
    </Page>
  );
});
