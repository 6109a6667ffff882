import { userRoute } from '@/server/http/route';

export const GET = userRoute(({ caller: { user, session } }) =>
  Response.json({
    user,
    sessionId: session.id,
    proofs: session.claims.proofs,
    expiresAt: session.expiresAt,
  }),
);
