import { z } from 'zod';
import { KEY_HEADER } from '@/lib/forms';
import { flowReply } from '@/server/api-schemas/answers';
import { TAGS } from '@/server/api-schemas/tags';
import { driveFlow, flowStart, flowSubmission } from '@/server/flows/api';
import { adoptCookies, senderOf } from '@/server/http/caller';
import { operation } from '@/server/http/operation';
import { bearerToken, optionalCaller, publicRoute } from '@/server/http/route';

export const POST = publicRoute(
  operation(
    {
      tag: TAGS.signIn,
      summary: 'Start a flow, or continue one',
      headers: {
        [KEY_HEADER]: 'A random value. A retry of a submission with it gets the same answer.',
      },
      body: z.union([flowStart, flowSubmission]),
      isCheckedByService: true,
      gives: flowReply,
    },
    async ({ request, body }) => {
      const transport = bearerToken(request) === undefined ? 'cookie' : 'token';
      const sender = await senderOf(await optionalCaller(request), transport);
      const outcome = await driveFlow(body, sender, request.headers.get(KEY_HEADER) ?? undefined);
      await adoptCookies(outcome);
      return outcome.reply;
    },
  ),
);
