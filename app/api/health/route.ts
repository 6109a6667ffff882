import { checkHealth } from '@/server/health';
import { publicRoute } from '@/server/http/route';

export const GET = publicRoute(async () => Response.json({ status: await checkHealth() }));
