import { Inbox } from 'lucide-react';
import type { Metadata } from 'next';
import { notFound } from 'next/navigation';
import type { ReactNode } from 'react';
import { Badge } from '@/components/ui/badge';
import { CardList } from '@/components/ui/card';
import { Disclosure } from '@/components/ui/disclosure';
import { EmptyState } from '@/components/ui/empty-state';
import { Page } from '@/components/ui/page';
import { TimeAgo } from '@/components/ui/time-ago';
import { readMailbox } from '@/server/delivery/mailbox';
import { firstOfEach } from '@/server/http/page';
import { settings } from '@/server/settings';

export const metadata: Metadata = { title: 'Mailbox' };

export default async function Mailbox({ searchParams }: PageProps<'/mailbox'>): Promise<ReactNode> {
  const messages = (await readMailbox(firstOfEach(await searchParams).key ?? '')) ?? notFound();
  return (
    <main className="mx-auto max-w-3xl px-4 py-12">
      <Page
        title="Mailbox"
        description="The latest messages that would have been sent. Reload for new ones."
      >
        {messages.length === 0 ? (
          <EmptyState icon={<Inbox />} title="No messages">
            Sign up, or ask for a sign-in link, and it will be here.
          </EmptyState>
        ) : (
          <CardList label="Messages">
            {messages.map(({ id, to, channel, subject, text, html, sentAt }) => (
              <li key={id} className="wrap-anywhere">
                <h2 className="flex flex-wrap items-center gap-x-2 font-medium">
                  {subject} {channel === 'sms' && <Badge>Text message</Badge>}
                </h2>
                <p className="text-muted">
                  To {to} · <TimeAgo date={new Date(sentAt)} />
                </p>
                <p className="mt-3 whitespace-pre-wrap">{withLink(text.trimEnd())}</p>
                {html && (
                  <div className="mt-3">
                    <Disclosure summary="As a mail program shows it">
                      <iframe
                        title={`Preview of ${subject}`}
                        // No scripts. Its own origin is only so that the logo loads.
                        sandbox="allow-same-origin"
                        srcDoc={html}
                        className="h-96 w-full rounded-lg border"
                      />
                    </Disclosure>
                  </div>
                )}
              </li>
            ))}
          </CardList>
        )}
      </Page>
    </main>
  );
}

/** A message's own link comes after any text of a user's. */
function withLink(text: string): ReactNode {
  const at = text.lastIndexOf(`${settings().appUrl.origin}/`);
  if (at < 0) return text;
  const [href = ''] = text.slice(at).split(/\s/);
  return (
    <>
      {text.slice(0, at)}
      <a href={href} className="rounded-sm text-accent underline">
        {href}
      </a>
      {text.slice(at + href.length)}
    </>
  );
}
