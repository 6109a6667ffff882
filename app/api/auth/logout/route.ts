import { TAGS } from '@/server/api-schemas/tags';
import { forgetCaller, signOut } from '@/server/http/caller';
import { operation } from '@/server/http/operation';
import { bearerToken, userRoute } from '@/server/http/route';

export const POST = userRoute(
  operation(
    { tag: TAGS.signIn, summary: 'End the calling session' },
    async ({ request, caller }) => {
      await signOut(caller);
      if (bearerToken(request) === undefined) await forgetCaller();
    },
  ),
  { isOpenToAnySession: true },
);
