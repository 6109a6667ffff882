import { userRoute } from '@/server/http/route';
import { exportAccount } from '@/server/self-service/export';

export const GET = userRoute(async ({ caller }) => {
  const headers = {
    'content-type': 'application/json',
    'content-disposition': 'attachment; filename="my-data.json"',
  };
  return new Response(JSON.stringify(await exportAccount(caller), null, 2), { headers });
});
