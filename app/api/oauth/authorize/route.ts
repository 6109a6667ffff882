import { OAUTH_PATHS } from '@/lib/auth/oauth';
import { OAUTH } from '@/server/api-schemas/oauth';
import { cookieCaller, currentClient } from '@/server/http/caller';
import { markBrowser, readForm } from '@/server/http/oauth';
import { operation } from '@/server/http/operation';
import { answering, publicRoute, seeOther } from '@/server/http/route';
import { authorizationRequest, authorize } from '@/server/oauth/authorize';
import { Problem } from '@/server/problem';

const MAX_QUERY_LENGTH = 8000;

const redirecting = { ...OAUTH, isCheckedByService: true, status: 303 } as const;

export const GET = publicRoute(
  operation(
    { ...redirecting, summary: 'Ask a user for a code', query: authorizationRequest },
    async ({ request }) => {
      const [caller, client, browser] = [
        await cookieCaller(),
        await currentClient(),
        await markBrowser(),
      ];
      return seeOther(
        await authorize(new URL(request.url).searchParams, { caller, client, browser }),
      );
    },
  ),
);

/** Another site's POST comes without our cookies, and the GET that follows it with them. */
export const POST = answering(
  'public',
  operation(
    { ...redirecting, summary: 'The same, from a form', form: authorizationRequest },
    async ({ request }) => {
      const query = String(await readForm(request));
      if (query.length > MAX_QUERY_LENGTH)
        throw new Problem(
          'body_too_large',
          'An authorization request has at most 8,000 characters.',
        );
      return seeOther(`${OAUTH_PATHS.authorization_endpoint}?${query}`);
    },
  ),
);
