import { refreshTokens } from '@/server/accounts/sessions';
import { readJson } from '@/server/http/body';
import { currentClient } from '@/server/http/caller';
import { publicRoute } from '@/server/http/route';

export const POST = publicRoute(async ({ request }) =>
  Response.json(await refreshTokens(await readJson(request), await currentClient())),
);
