import { driveFlow } from '@/server/flows/api';
import { readJson } from '@/server/http/body';
import { adoptSession, cookieCaller, currentClient } from '@/server/http/caller';
import { publicRoute } from '@/server/http/route';

export const POST = publicRoute(async ({ request }) => {
  const [body, client, caller] = [
    await readJson(request),
    await currentClient(),
    await cookieCaller(),
  ];
  const { reply, cookie } = await driveFlow(body, client, caller?.session);
  if (cookie) await adoptSession(cookie);
  return Response.json(reply);
});
