import { createHash, createHmac } from 'node:crypto';
import { fill } from '../sql';

const SESSIONS_PER_USER = 5;

const BROWSER = 'Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) Chrome/140.0.0.0 Safari/537.36';

/** Made from its number, here and in SQL, so that a million need no list. */
export function tokenOf(session: number): string {
  return createHash('sha256').update(String(session)).digest('base64url');
}

export function emailOf(session: number): string {
  return `${Math.floor(session / SESSIONS_PER_USER)}@bench.test`;
}

export function peerCookieOf(session: number, secret: string): string {
  const token = tokenOf(session);
  const signature = createHmac('sha256', secret).update(token).digest('base64');
  return `better-auth.session_token=${encodeURIComponent(`${token}.${signature}`)}`;
}

/** Last seen is ahead, as if each had just been used, so that no write falls due while they load. */
export function addSessions(url: string, count: number): Promise<void> {
  return fill(
    url,
    `${addUsers(count)};
    INSERT INTO "Session" (id, "userId", address, "userAgent", claims, "createdAt", "lastSeenAt", "expiresAt")
      SELECT ${sessionIdSql('n')}, ${OWNER}, '192.0.2.1', '${BROWSER}', '{"flow":"login"}',
        now(), now() + interval '1 hour', now() + interval '7 days' FROM ${numbers(count)};
    INSERT INTO "Credential" (hash, "sessionId", kind, "expiresAt")
      SELECT ${digest(TOKEN)}, ${sessionIdSql('n')}, 'cookie', now() + interval '7 days' FROM ${numbers(count)}`,
  );
}

export function addPeerSessions(url: string, count: number): Promise<void> {
  return fill(
    url,
    `${addUsers(count)};
    INSERT INTO "Session" (id, "userId", "ipAddress", "userAgent", token, "expiresAt")
      SELECT ${sessionIdSql('n')}, ${OWNER}, '192.0.2.1', '${BROWSER}', ${TOKEN},
        now() + interval '7 days' FROM ${numbers(count)}`,
  );
}

export function sessionIdSql(number: string | number): string {
  return `md5('session' || ${number})::uuid::text`;
}

const numbers = (count: number): string => `generate_series(0, ${count - 1}) n`;

const digest = (text: string): string =>
  `translate(encode(sha256(convert_to(${text}, 'UTF8')), 'base64'), '+/=', '-_')`;

const TOKEN = digest('n::text');

const OWNER = `md5('user' || n / ${SESSIONS_PER_USER})::uuid::text`;

function addUsers(sessions: number): string {
  return `INSERT INTO "User" (id, email, name)
    SELECT md5('user' || n)::uuid::text, n || '@bench.test', 'User ' || n
    FROM ${numbers(sessions / SESSIONS_PER_USER)}`;
}
