import { endSession } from '@/server/accounts/sessions';
import { TAGS } from '@/server/api-schemas/tags';
import { operation } from '@/server/http/operation';
import { userRoute } from '@/server/http/route';

export const DELETE = userRoute<{ id: string }>(
  operation({ tag: TAGS.signIn, summary: 'End one session' }, ({ caller, params }) =>
    endSession(caller, params.id),
  ),
);
