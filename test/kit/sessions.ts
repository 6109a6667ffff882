import type { Transport } from '@/lib/auth/flow';
import type { SessionClaims } from '@/lib/auth/session';
import { credentials } from '@/server/credentials';
import type { Issued } from '@/server/credentials/issue';
import { newClient } from './records';

/** As after a password, but without the sign-in flow, so that no step of a product's stands in the way. */
export function issueSession(user: { id: string }, transport: Transport): Promise<Issued> {
  const claims: SessionClaims = {
    flow: 'login',
    proofs: ['password'],
    shownAt: { password: Date.now() },
  };
  return credentials().issue({ userId: user.id, transport, client: newClient(), claims });
}
