import { z } from 'zod';
import { user } from '@/server/api-schemas/answers';
import { TAGS } from '@/server/api-schemas/tags';
import { operation } from '@/server/http/operation';
import { userRoute } from '@/server/http/route';

const signedIn = z.object({
  user,
  sessionId: z.string(),
  expiresAt: z.number(),
  impersonator: user.extend({ until: z.number() }).optional(),
  proofs: z.array(z.string()).optional(),
  confinedToTenantId: z.string().optional(),
});

export const GET = userRoute(
  operation(
    { tag: TAGS.signIn, summary: 'Who is signed in', gives: signedIn },
    ({ caller: { user, session, impersonator } }) => ({
      user,
      impersonator,
      sessionId: session.id,
      proofs: session.claims.proofs,
      confinedToTenantId: session.claims.confinedTo?.tenantId,
      expiresAt: session.expiresAt,
    }),
  ),
  { isOpenToAnySession: true },
);
