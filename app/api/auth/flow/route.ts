import { KEY_HEADER } from '@/lib/forms';
import { driveFlow } from '@/server/flows/api';
import { MAX_PUBLIC_BODY_BYTES, readJson } from '@/server/http/body';
import { adoptCookies, senderOf } from '@/server/http/caller';
import { bearerToken, optionalCaller, publicRoute } from '@/server/http/route';

export const POST = publicRoute(async ({ request }) => {
  const body = await readJson(request, MAX_PUBLIC_BODY_BYTES);
  const transport = bearerToken(request) === undefined ? 'cookie' : 'token';
  const sender = await senderOf(await optionalCaller(request), transport);
  const outcome = await driveFlow(body, sender, request.headers.get(KEY_HEADER) ?? undefined);
  await adoptCookies(outcome);
  return Response.json(outcome.reply);
});
