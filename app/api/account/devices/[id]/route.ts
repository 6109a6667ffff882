import { forgetDevice } from '@/server/accounts/devices';
import { TAGS } from '@/server/api-schemas/tags';
import { operation } from '@/server/http/operation';
import { userRoute } from '@/server/http/route';

export const DELETE = userRoute<{ id: string }>(
  operation({ tag: TAGS.account, summary: 'Forget a device' }, ({ caller, params }) =>
    forgetDevice(caller, params.id),
  ),
);
