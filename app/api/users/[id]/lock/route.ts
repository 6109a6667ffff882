import { unlockAccount } from '@/server/accounts/lockout';
import { TAGS } from '@/server/api-schemas/tags';
import { operation } from '@/server/http/operation';
import { userRoute } from '@/server/http/route';

export const DELETE = userRoute<{ id: string }>(
  operation({ tag: TAGS.platform, summary: 'Unlock an account' }, ({ caller, params }) =>
    unlockAccount(caller, params.id),
  ),
);
