import { MAX_FILE_BYTES } from '@/lib/console/imports';
import { readQuery, receive } from '@/server/http/body';
import { userRoute } from '@/server/http/route';
import { importUsers } from '@/server/platform/import';

export const POST = userRoute(
  async ({ caller, request }) =>
    Response.json(await importUsers(caller, await receive(request), readQuery(request))),
  { maxBytes: MAX_FILE_BYTES },
);
