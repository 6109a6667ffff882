import { listDevices } from '@/server/accounts/devices';
import { device, listOf } from '@/server/api-schemas/answers';
import { TAGS } from '@/server/api-schemas/tags';
import { operation } from '@/server/http/operation';
import { userRoute } from '@/server/http/route';

export const GET = userRoute(
  operation(
    { tag: TAGS.account, summary: 'Known devices', gives: listOf(device) },
    async ({ caller }) => ({ items: await listDevices(caller) }),
  ),
);
