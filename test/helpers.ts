import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { db } from '@/server/database/client';
import { driveFlow } from '@/server/flows/api';
import { newClient, PASSWORD } from './factories';

export async function tryPassword(identifier, password, { client = newClient(), ...start } = {}) {
  const { reply } = await driveFlow({ flow: 'login', ...start }, client);
  return driveFlow({ token: reply.token, input: { identifier, password } }, client);
}

export async function cookieFor(user) {
  return (await tryPassword(user.email, PASSWORD)).cookie.token;
}

export async function tokensFor(user) {
  return (await tryPassword(user.email, PASSWORD, { transport: 'token' })).reply.tokens;
}

export function passSeconds(seconds) {
  vi.setSystemTime(Date.now() + seconds * 1000);
}

/** The problem's code for each refusal, and `ok` for each success. */
export async function outcomes(attempts) {
  const settled = await Promise.allSettled(attempts);
  return settled.map(({ reason }) => (reason ? (reason.code ?? reason) : 'ok')).sort();
}

/** Makes the database refuse audit events until the test ends. */
export async function breakAudit() {
  await db().$executeRaw`ALTER TABLE "AuditEvent" ADD CONSTRAINT broken CHECK (false) NOT VALID`;
  onTestFinished(() => db().$executeRaw`ALTER TABLE "AuditEvent" DROP CONSTRAINT broken`);
}

export async function everythingStored() {
  const [{ xml }] = await db()
    .$queryRaw`SELECT schema_to_xml('public', true, false, '')::text AS xml`;
  return xml;
}

/** Private to its owner, and removed when the test ends. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'gatehouse test '));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
