import { readJson } from '@/server/http/body';
import { seenBy, tagged } from '@/server/http/etags';
import { userRoute } from '@/server/http/route';
import {
  getProfile,
  getSecurity,
  profileVersion,
  updateProfile,
} from '@/server/self-service/profile';

export const GET = userRoute(async ({ caller }) => {
  const profile = await getProfile(caller);
  return tagged(
    Response.json({ ...profile, ...(await getSecurity(caller)) }),
    profileVersion(profile),
  );
});

export const PATCH = userRoute(async ({ caller, request }) => {
  const profile = await updateProfile(caller, await readJson(request), seenBy(request));
  return tagged(Response.json(profile), profileVersion(profile));
});
