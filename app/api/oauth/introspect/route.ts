import { aboutToken, introspection } from '@/server/api-schemas/oauth';
import { appRoute } from '@/server/http/oauth';
import { introspect } from '@/server/oauth/inspection';

const route = appRoute(introspect, {
  summary: 'Whether a token is active',
  form: aboutToken,
  gives: introspection,
});

export { route as OPTIONS, route as POST };
