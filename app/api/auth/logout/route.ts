import { endSession } from '@/server/credentials/revoke';
import { clearCookie } from '@/server/http/cookies';
import { bearerToken, noContent, userRoute } from '@/server/http/route';

export const POST = userRoute(async ({ request, caller }) => {
  await endSession(caller, 'sign-out');
  if (bearerToken(request) === undefined) await clearCookie('session');
  return noContent();
});
