import { normalizeIdentifier } from '@/lib/auth/identifier';
import { allOf } from '@/lib/text';
import { demo } from '@/prisma/demo';
import { holdsDemo } from '@/server/accounts/demo';
import { firstOperatorLink, needsOperator } from '@/server/accounts/first-operator';
import { db } from '@/server/database/client';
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
  if (demoPassword) paragraphs.push(await demoAccounts(), `Demo password: ${demoPassword}`);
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

/** As they are stored, since the product's roles may have changed since the demo was made. */
async function demoAccounts(): Promise<string> {
  const emails = demo.accounts.map(({ email }) => normalizeIdentifier(email));
  const users = await db().user.findMany({
    where: { email: { in: emails } },
    select: {
      email: true,
      platformRoles: { select: { roleId: true } },
      memberships: {
        select: {
          tenant: { select: { slug: true } },
          assignments: { where: { location: null }, select: { roleId: true } },
        },
        orderBy: { tenant: { slug: 'asc' } },
      },
    },
    orderBy: { id: 'asc' },
  });
  const rows = users.map(({ email, platformRoles, memberships }) => {
    const held = [
      ...platformRoles.map(({ roleId }) => `platform ${roleId}`),
      ...memberships.flatMap(({ tenant, assignments }) =>
        assignments.map(({ roleId }) => `${roleId} in ${tenant.slug}`),
      ),
    ];
    return `  ${email.padEnd(23)} ${held.join(', ') || 'no role'}`;
  });
  const missing = emails.filter((email) => !users.some((user) => user.email === email));
  const advice = `This database lacks ${allOf(missing)}. Only a new one is seeded: set another DATA_DIR, or delete this one.`;
  return ['Demo accounts:', ...rows, ...(missing.length > 0 ? [advice] : [])].join('\n');
}
