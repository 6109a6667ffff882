import { mkdir, readdir, readFile, rename, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { keysFor } from '../crypto/keys';
import { hashToken } from '../crypto/tokens';
import { settings } from '../settings';
import type { Message } from './message';

export type Delivered = Omit<Message, 'id'> & { sentAt: string };

const MAX_SHOWN = 50;

/** Ids are in order of time, so the files sort by it, and a second try replaces the first. */
export async function writeToMailbox({
  id,
  to,
  channel,
  subject,
  text,
  html,
}: Message): Promise<void> {
  const delivered: Delivered = {
    to,
    channel,
    subject,
    text,
    html,
    sentAt: new Date().toISOString(),
  };
  await mkdir(folder(), { recursive: true, mode: 0o700 });
  // Renamed into place, so that no reader meets half a file.
  const draft = join(/* turbopackIgnore: true */ folder(), '..', `${id}.draft`);
  await writeFile(draft, JSON.stringify(delivered, null, 2), { mode: 0o600 });
  await rename(draft, fileOf(`${id}.json`));
}

export function mailboxLink(): URL {
  return new URL(`/mailbox?key=${mailboxKey()}`, settings().appUrl);
}

/** The latest messages, newest first. Null in production, and without the key. */
export async function readMailbox(key: string): Promise<(Delivered & { id: string })[] | null> {
  if (settings().mode !== 'local' || hashToken(key) !== hashToken(mailboxKey())) return null;
  const names = await readdir(folder()).catch((): string[] => []);
  const latest = names
    .filter((name) => /^[\da-f-]{36}\.json$/.test(name))
    .sort()
    .slice(-MAX_SHOWN);
  return Promise.all(
    latest.reverse().map(async (id) => ({ ...JSON.parse(await readFile(fileOf(id), 'utf8')), id })),
  );
}

function mailboxKey(): string {
  return Buffer.from(keysFor('mailbox', settings().authSecrets)[0]).toString('base64url');
}

// Left to itself, the bundler would trace every file that these paths could name.
const folder = (): string => resolve(/* turbopackIgnore: true */ settings().dataDir, 'mailbox');
const fileOf = (name: string): string => join(/* turbopackIgnore: true */ folder(), name);
