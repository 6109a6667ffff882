import { userRoute } from '@/server/http/route';

export const GET = userRoute(({ caller: { user, session } }) =>
  Response.json({ user, expiresAt: session.expiresAt.getTime() }),
);
