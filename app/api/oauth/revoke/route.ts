import { z } from 'zod';
import { aboutToken } from '@/server/api-schemas/oauth';
import { appRoute } from '@/server/http/oauth';
import { revoke } from '@/server/oauth/inspection';

const route = appRoute(revoke, {
  summary: 'Revoke a token',
  form: aboutToken,
  gives: z.object({}),
});

export { route as OPTIONS, route as POST };
