import { DEMO_ACCOUNTS } from '@/prisma/seed';
import { holdsDemo } from '@/server/accounts/demo';
import { firstOperatorLink, needsOperator } from '@/server/accounts/first-operator';
import { mailboxLink } from '@/server/delivery/mailbox';
import type { Settings } from '@/server/settings';

/** What to print once the app serves. `demoPassword` is given when the demo can be signed in to. */
export async function welcome(
  { appUrl, mode, port, smtp, sms }: Settings,
  demoPassword?: string,
): Promise<string> {
  const paragraphs = [
    `Gatehouse is running at ${appUrl.origin} (${mode} mode, port ${port}). Ctrl-C stops it.`,
  ];
  if (demoPassword) paragraphs.push(demoAccounts(), `Demo password: ${demoPassword}`);
  if (mode === 'local' && !(smtp && sms)) {
    paragraphs.push(
      `${smtp ? 'Text messages' : 'Mail and text messages'} are kept in the mailbox:\n  ${mailboxLink()}`,
    );
  }

  if (mode === 'production' && appUrl.protocol === 'http:') {
    paragraphs.push('Warning: APP_URL is not https, so passwords and cookies travel in the clear.');
  }
  if (mode === 'production' && (await holdsDemo())) {
    paragraphs.push(
      'Warning: this database holds the demo accounts. Use a new one for real users.',
    );
  }
  if (await needsOperator()) {
    const link = await firstOperatorLink();
    paragraphs.push(`Make the first operator within an hour. This link works once:\n  ${link}`);
  }
  return `\n${paragraphs.join('\n\n')}\n`;
}

function demoAccounts(): string {
  const rows = DEMO_ACCOUNTS.map(({ email, roles }) => {
    const held = Object.entries(roles ?? {}).map(([tenant, role]) => `${role} in ${tenant}`);
    return `  ${email.padEnd(24)}${held.join(', ') || 'platform operator'}`;
  });
  return ['Demo accounts:', ...rows].join('\n');
}
