import { listDevices } from '@/server/accounts/devices';
import { userRoute } from '@/server/http/route';

export const GET = userRoute(async ({ caller }) =>
  Response.json({ items: await listDevices(caller) }),
);
