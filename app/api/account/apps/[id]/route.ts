import { TAGS } from '@/server/api-schemas/tags';
import { operation } from '@/server/http/operation';
import { userRoute } from '@/server/http/route';
import { disconnectApp } from '@/server/oauth/connected';

export const DELETE = userRoute<{ id: string }>(
  operation({ tag: TAGS.account, summary: 'Disconnect an app' }, ({ caller, params }) =>
    disconnectApp(caller, params.id),
  ),
);
