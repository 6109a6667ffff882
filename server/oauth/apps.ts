import { z } from 'zod';
import type { AppSummary } from '@/lib/auth/oauth';
import { type Page, pageQuery, toPage } from '@/lib/paging';
import { allOf, counted, isStorable, line, text } from '@/lib/text';
import { type Agreeing, requireAgreement } from '../agreement';
import { recordEvent } from '../audit/events';
import type { Visitor } from '../caller';
import { hashToken, randomToken } from '../crypto/tokens';
import { db, type Transaction } from '../database/client';
import type { App } from '../database/generated/client';
import { operating, requireOperator } from '../platform/operating';
import { notFound, Problem, parseInput } from '../problem';
import { isLoopbackName } from '../settings/parse';
import { requireVersion, type Seen } from '../versions';

const MAX_REDIRECT_URIS = 20;

/** They go into each token's claims, which have a limit of their own. */
const MAX_SCOPES_LENGTH = 600;

const redirectUri = text('A redirect URI', 500).refine(isFitForCodes, {
  error: ({ input }) =>
    `“${input}” is no redirect URI. Use a whole https address with no # or *, http on localhost, or a scheme such as com.example.app.`,
});

const scope = text('A scope', 100).regex(/^[\w.:/-]+$/, {
  error: ({ input }) => `“${input}” is no scope. Use letters, digits and _ . : / -.`,
});

const unique = (all: string[]): string[] => [...new Set(all)];

const terms = z.strictObject({
  name: line('Name', 100),
  redirectUris: z
    .array(redirectUri)
    .max(MAX_REDIRECT_URIS, `Give at most ${MAX_REDIRECT_URIS} redirect URIs.`)
    .overwrite(unique),
  scopes: z
    .array(scope)
    .overwrite(unique)
    .refine(
      (all) => JSON.stringify(all).length <= MAX_SCOPES_LENGTH,
      `The scopes take at most ${MAX_SCOPES_LENGTH} characters as a JSON list.`,
    ),
  isResourceServer: z.boolean().default(false),
});

const newApp = terms.extend({ isPublic: z.boolean().default(false) });

export async function listApps(operator: Visitor, query: unknown): Promise<Page<AppSummary>> {
  await requireOperator(operator);
  const { cursor, limit } = parseInput(pageQuery, query);
  const where = cursor ? { id: { lt: cursor } } : {};
  const rows = await db().app.findMany({ where, orderBy: { id: 'desc' }, take: limit + 1 });
  return toPage(rows.map(summarize), limit);
}

export async function getApp(
  operator: Visitor,
  id: string,
): Promise<AppSummary & { users: number }> {
  await requireOperator(operator);
  const app = await requireApp(db(), id);
  return { ...summarize(app), users: await db().grant.count({ where: { appId: id } }) };
}

/** The only time that the `secret` is known. A public app has none. */
export function createApp(
  operator: Visitor,
  input: unknown,
): Promise<AppSummary & { secret?: string }> {
  return operating(operator, async (tx) => {
    const { isPublic, ...data } = parseInput(newApp, input);
    const secret = isPublic ? undefined : randomToken();
    const app = await tx.app.create({ data: { ...data, secretHash: secret && hashToken(secret) } });
    await recordEvent(tx, operator, 'app.saved', {
      ...named(app),
      before: null,
      after: summarize(app),
    });
    return { ...summarize(app), secret };
  });
}

/** Taking a scope away disconnects the users who had allowed it, since their tokens carry it. */
export function updateApp(
  operator: Visitor,
  id: string,
  input: unknown,
  { version, ...agreeing }: Seen & Agreeing = {},
): Promise<void> {
  return operating(operator, async (tx) => {
    await holdApp(tx, id);
    const [before, data] = [await requireApp(tx, id), parseInput(terms, input)];
    requireVersion(version, summarize(before), 'this app');
    const after = await tx.app.update({ where: { id }, data });
    const removed = before.scopes.filter((one) => !after.scopes.includes(one));
    const where = { appId: id, scopes: { hasSome: removed } };
    const users = await tx.grant.count({ where });
    if (users > 0) {
      const cost = `Taking away ${allOf(removed)} disconnects ${counted(users, 'user')}, who must then allow the app again.`;
      requireAgreement(agreeing, removed.join(' '), cost);
      await tx.grant.deleteMany({ where });
    }
    await recordEvent(tx, operator, 'app.saved', {
      ...named(after),
      before: summarize(before),
      after: summarize(after),
    });
  });
}

/** The old one stops working at once. */
export function replaceAppSecret(operator: Visitor, id: string): Promise<string> {
  return operating(operator, async (tx) => {
    const [app, secret] = [await requireApp(tx, id), randomToken()];
    if (!app.secretHash) throw new Problem('conflict', 'A public app has no secret.');
    await tx.app.update({ where: { id }, data: { secretHash: hashToken(secret) } });
    await recordEvent(tx, operator, 'app.secret-replaced', named(app));
    return secret;
  });
}

/** Its grants go with it, and its tokens with them. */
export function deleteApp(operator: Visitor, id: string): Promise<void> {
  return operating(operator, async (tx) => {
    const app = await requireApp(tx, id);
    await tx.app.delete({ where: { id } });
    await recordEvent(tx, operator, 'app.deleted', {
      ...named(app),
      before: summarize(app),
      after: null,
    });
  });
}

export async function findApp(tx: Transaction, id: string): Promise<App | null> {
  return isStorable(id) ? tx.app.findUnique({ where: { id } }) : null;
}

export function named({ id, name }: Pick<App, 'id' | 'name'>): { appId: string; name: string } {
  return { appId: id, name };
}

/** Until `tx` ends, nobody else changes the app or allows it. */
async function holdApp(tx: Transaction, id: string): Promise<void> {
  if (isStorable(id)) await tx.$executeRaw`SELECT FROM "App" WHERE id = ${id} FOR NO KEY UPDATE`;
}

async function requireApp(tx: Transaction, id: string): Promise<App> {
  return (await findApp(tx, id)) ?? Promise.reject(notFound('app'));
}

/** A scheme with a dot is an app's own (RFC 8252), and so never `javascript:` or `data:`. */
function isFitForCodes(given: string): boolean {
  if (!URL.canParse(given) || /[^!-~]|[#*\\]/.test(given)) return false;
  const { protocol, hostname, username, password } = new URL(given);
  if (username || password) return false;
  if (!/^https?:\/\//.test(given)) return protocol.includes('.');
  return protocol === 'https:' || isLoopbackName(hostname);
}

function summarize({
  id,
  name,
  secretHash,
  isResourceServer,
  redirectUris,
  scopes,
}: App): AppSummary {
  return { id, name, isPublic: secretHash === null, isResourceServer, redirectUris, scopes };
}
