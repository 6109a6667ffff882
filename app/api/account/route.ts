import { z } from 'zod';
import { choice, factor, profile } from '@/server/api-schemas/answers';
import { VERSIONED } from '@/server/api-schemas/operation';
import { TAGS } from '@/server/api-schemas/tags';
import { seenBy, tagged } from '@/server/http/etags';
import { operation } from '@/server/http/operation';
import { userRoute } from '@/server/http/route';
import {
  getProfile,
  getSecurity,
  profileChanges,
  profileVersion,
  updateProfile,
} from '@/server/self-service/profile';

export const GET = userRoute(
  operation(
    {
      tag: TAGS.account,
      summary: 'The profile and the second factors',
      gives: profile.extend({
        passwordSetAt: z.number().nullable(),
        backupCodesLeft: z.int(),
        factors: z.array(factor),
        changes: z.array(choice),
      }),
    },
    async ({ caller }) => {
      const current = await getProfile(caller);
      return tagged(
        Response.json({ ...current, ...(await getSecurity(caller)) }),
        profileVersion(current),
      );
    },
  ),
);

export const PATCH = userRoute(
  operation(
    {
      tag: TAGS.account,
      summary: 'Change the profile',
      headers: VERSIONED,
      body: profileChanges,
      isCheckedByService: true,
      gives: profile,
    },
    async ({ caller, body, request }) => {
      const changed = await updateProfile(caller, body, seenBy(request));
      return tagged(Response.json(changed), profileVersion(changed));
    },
  ),
);
