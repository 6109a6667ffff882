import type { Message } from '@/server/delivery/message';
import { sendNext } from '@/server/delivery/sender';

const delivered: Message[] = [];

/** All that has been sent to the address or phone number, oldest first. */
export async function messagesTo(address: string): Promise<Message[]> {
  for (const channel of ['email', 'sms'] as const) {
    while (await sendNext(channel, async (message) => void delivered.push(message)));
  }
  return delivered.filter(({ to }) => to === address);
}

/** The latest code, as a form takes it. */
export async function codeSentTo(address: string): Promise<{ code: string | undefined }> {
  return { code: await lastMatch(address, /(?<=\s)\d{6}(?=\s|$)/) };
}

/** The token of the latest link, as a flow's `link` takes it. */
export function linkSentTo(address: string): Promise<string | undefined> {
  return lastMatch(address, /(?<=link=)[\w-]+/);
}

/** Test files take turns in one process, and may write to the same address. */
export function forgetMessages(): void {
  delivered.length = 0;
}

async function lastMatch(address: string, pattern: RegExp): Promise<string | undefined> {
  return (await messagesTo(address)).flatMap(({ text }) => pattern.exec(text) ?? []).at(-1);
}
