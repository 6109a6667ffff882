import { refreshRequest, refreshTokens } from '@/server/accounts/sessions';
import { tokens } from '@/server/api-schemas/answers';
import { TAGS } from '@/server/api-schemas/tags';
import { currentClient } from '@/server/http/caller';
import { operation } from '@/server/http/operation';
import { publicRoute } from '@/server/http/route';

export const POST = publicRoute(
  operation(
    {
      tag: TAGS.signIn,
      summary: 'Exchange a refresh token',
      body: refreshRequest,
      isCheckedByService: true,
      gives: tokens,
    },
    async ({ body }) => refreshTokens(body, await currentClient()),
  ),
);
