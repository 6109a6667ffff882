import { z } from 'zod';
import { tokenAnswer } from '@/server/api-schemas/oauth';
import { appRoute } from '@/server/http/oauth';
import { appCredentials } from '@/server/oauth/authenticate';
import { codeRequest, grantTokens, refreshRequest } from '@/server/oauth/tokens';

const route = appRoute(grantTokens, {
  summary: 'Exchange a code or a refresh token',
  form: z.object({
    grant_type: z.enum(['authorization_code', 'refresh_token']),
    ...codeRequest.partial().shape,
    ...refreshRequest.partial().shape,
    ...appCredentials.shape,
  }),
  gives: tokenAnswer,
});

export { route as OPTIONS, route as POST };
