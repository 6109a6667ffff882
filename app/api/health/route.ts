import { checkHealth } from '@/server/health';
import { publicRoute } from '@/server/http/route';

export const GET = publicRoute(async () => {
  await checkHealth();
  return Response.json({ status: 'ok' });
});
