import { forgetCaller, signOut } from '@/server/http/caller';
import { bearerToken, noContent, userRoute } from '@/server/http/route';

export const POST = userRoute(
  async ({ request, caller }) => {
    await signOut(caller);
    if (bearerToken(request) === undefined) await forgetCaller();
    return noContent();
  },
  { isOpenToAnySession: true },
);
