import { refreshTokens } from '@/server/accounts/sessions';
import { MAX_PUBLIC_BODY_BYTES, readJson } from '@/server/http/body';
import { currentClient } from '@/server/http/caller';
import { publicRoute } from '@/server/http/route';

export const POST = publicRoute(async ({ request }) => {
  const body = await readJson(request, MAX_PUBLIC_BODY_BYTES);
  return Response.json(await refreshTokens(body, await currentClient()));
});
