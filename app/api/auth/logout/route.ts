import { endOwnSession } from '@/server/accounts/sessions';
import { clearCookie } from '@/server/http/cookies';
import { bearerToken, noContent, userRoute } from '@/server/http/route';

export const POST = userRoute(async ({ request, caller }) => {
  await endOwnSession(caller);
  if (bearerToken(request) === undefined) await clearCookie('session');
  return noContent();
});
