import { getProfile, getSecurity, updateProfile } from '@/server/accounts/profile';
import { readJson } from '@/server/http/body';
import { userRoute } from '@/server/http/route';

export const GET = userRoute(async ({ caller }) =>
  Response.json({ ...(await getProfile(caller)), ...(await getSecurity(caller)) }),
);

export const PATCH = userRoute(async ({ caller, request }) =>
  Response.json(await updateProfile(caller, await readJson(request))),
);
