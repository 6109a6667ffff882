import { connectedApp, listOf } from '@/server/api-schemas/answers';
import { TAGS } from '@/server/api-schemas/tags';
import { operation } from '@/server/http/operation';
import { userRoute } from '@/server/http/route';
import { listConnectedApps } from '@/server/oauth/connected';

export const GET = userRoute(
  operation(
    { tag: TAGS.account, summary: 'Connected apps', gives: listOf(connectedApp) },
    async ({ caller }) => ({ items: await listConnectedApps(caller) }),
  ),
);
