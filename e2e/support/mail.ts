import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';

const taken = new Set();

/** Any app on the shared database may send a message, so this looks in the mailbox of each. */
function delivered() {
  return readdirSync(process.env.E2E_DATA)
    .map((app) => join(process.env.E2E_DATA, app, 'mailbox'))
    .filter(existsSync)
    .flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)))
    .map((file) => ({ file, ...JSON.parse(readFileSync(file, 'utf8')) }));
}

/** Waits for a message to the address that matches, and that no earlier call has given. */
export async function nextMessage(address, pattern) {
  const find = () =>
    delivered().find(
      ({ file, to, subject, text }) =>
        to === address && pattern.test(`${subject}\n${text}`) && !taken.has(file),
    );
  await expect.poll(find, { message: `A message to ${address} with ${pattern}` }).toBeDefined();
  const message = find();
  taken.add(message.file);
  return message;
}

const nextMatch = async (address, pattern) =>
  pattern.exec((await nextMessage(address, pattern)).text)[0];

export const nextCode = (address) => nextMatch(address, /(?<=\s)\d{6}(?=\s|$)/);
export const nextLink = (address) => nextMatch(address, /http\S+link=\S+/);
