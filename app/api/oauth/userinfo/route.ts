import { claims } from '@/server/api-schemas/oauth';
import { oauthRoute } from '@/server/http/oauth';
import { bearerToken } from '@/server/http/route';
import { userInfo } from '@/server/oauth/inspection';

const route = oauthRoute('guarded', (request) => userInfo(bearerToken(request)), {
  summary: 'What the token’s scopes tell of its user',
  callers: 'app-token',
  gives: claims,
});

export { route as GET, route as OPTIONS, route as POST };
