import { driveFlow } from '@/server/flows/api';
import { readJson } from '@/server/http/body';
import { adoptSession, currentClient } from '@/server/http/caller';
import { publicRoute } from '@/server/http/route';

export const POST = publicRoute(async ({ request }) => {
  const { reply, cookie } = await driveFlow(await readJson(request), await currentClient());
  if (cookie) await adoptSession(cookie);
  return Response.json(reply);
});
