import { hashToken, looksLikeToken, randomToken } from '../../crypto/tokens';
import type { Minted, TokenKind, Wanted } from '../store';

/** All that is kept of a random token. */
export type TokenRecord = { hash: string; kind: TokenKind; expiresAt: number };

export function mintOpaque<Kind extends TokenKind>(
  wanted: Wanted<Kind>,
): { minted: Minted<Kind>; records: TokenRecord[] } {
  const made = (Object.keys(wanted) as Kind[]).map((kind) => [kind, randomToken()] as const);
  return {
    minted: Object.fromEntries(made) as Minted<Kind>,
    records: made.map(([kind, token]) => ({
      hash: hashToken(token),
      kind,
      expiresAt: wanted[kind],
    })),
  };
}

/** Null for what cannot be such a token, which saves asking the store. */
export function hashOf(token: string): string | null {
  return looksLikeToken(token) ? hashToken(token) : null;
}
