import { z } from 'zod';
import { endOtherSessions, listSessions } from '@/server/accounts/sessions';
import { listOf, session } from '@/server/api-schemas/answers';
import { TAGS } from '@/server/api-schemas/tags';
import { operation } from '@/server/http/operation';
import { userRoute } from '@/server/http/route';

export const GET = userRoute(
  operation(
    {
      tag: TAGS.signIn,
      summary: 'The caller’s sessions',
      gives: listOf(session).extend({ total: z.int().nullable() }),
    },
    ({ caller }) => listSessions(caller),
  ),
);

export const DELETE = userRoute(
  operation(
    { tag: TAGS.signIn, summary: 'End all other sessions, after a recent sign-in' },
    ({ caller }) => endOtherSessions(caller),
  ),
);
