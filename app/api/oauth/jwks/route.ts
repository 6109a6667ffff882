import { z } from 'zod';
import { oauthRoute } from '@/server/http/oauth';
import { publishedKeys } from '@/server/oauth/keys';

export const GET = oauthRoute('public', publishedKeys, {
  summary: 'The keys that verify ID tokens',
  gives: z.object({ keys: z.array(z.looseObject({ kid: z.string() })) }),
});
