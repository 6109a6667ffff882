import { createTransport, type Transporter } from 'nodemailer';
import { product } from '../product/definition';
import { isLoopbackName, type Service } from '../settings/parse';
import { type Message, Undeliverable } from './message';

const TIMEOUT_MS = 10_000;

type Failure = Error & { command?: string; responseCode?: number; response?: string };

/** "No such mailbox" and its kin, by RFC 3463. Any other refusal may be our own setup's fault. */
const BAD_RECIPIENT = /^5\d\d[ -]5\.1\.[1236]\b/;

export async function sendMail({ url, from }: Service, message: Message): Promise<void> {
  const { id, to, subject, text, html } = message;
  const transport = transportTo(url);
  try {
    await transport.sendMail({
      ...{ subject, text, html },
      from: from.includes('<') ? from : { name: product.name, address: from },
      to: { name: '', address: to },
      // The same on each try, so that a mailbox can drop a second copy.
      messageId: `<${id}@${/@([^>]+)/.exec(from)?.[1]}>`,
      headers: { 'Auto-Submitted': 'auto-generated' },
    });
  } catch (error) {
    const { command, response = '', responseCode } = error as Failure;
    if (command !== 'RCPT TO' || !BAD_RECIPIENT.test(response)) throw error;
    throw new Undeliverable(`The mail server knows no such recipient (${responseCode}).`);
  } finally {
    transport.close();
  }
}

/** Connects and signs in as sending would, and sends nothing. */
export async function verifySmtp({ url }: Service): Promise<void> {
  const transport = transportTo(url);
  await transport.verify().finally(() => transport.close());
}

function transportTo(url: URL): Transporter {
  return createTransport({
    url: url.href,
    // Or whoever sits in between could strip STARTTLS. `?requireTLS=false` in the address undoes it.
    requireTLS: !isLoopbackName(url.hostname),
    ...{ connectionTimeout: TIMEOUT_MS, greetingTimeout: TIMEOUT_MS, socketTimeout: TIMEOUT_MS },
    dnsTimeout: TIMEOUT_MS,
  });
}
