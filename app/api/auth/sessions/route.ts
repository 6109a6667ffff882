import { endOtherSessions, listSessions } from '@/server/accounts/sessions';
import { noContent, userRoute } from '@/server/http/route';

export const GET = userRoute(async ({ caller }) => Response.json(await listSessions(caller)));

export const DELETE = userRoute(async ({ caller }) => {
  await endOtherSessions(caller);
  return noContent();
});
