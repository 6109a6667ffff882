import { z } from 'zod';
import { AUTHZEN_PATHS } from '@/lib/authzen';
import { TAGS } from '@/server/api-schemas/tags';
import { operation } from '@/server/http/operation';
import { publicRoute } from '@/server/http/route';
import { addressesOf, settings } from '@/server/settings';

export const GET = publicRoute(
  operation(
    {
      tag: TAGS.authzen,
      summary: 'Discovery',
      gives: z.looseObject({ policy_decision_point: z.string() }),
    },
    () => ({ policy_decision_point: settings().appUrl.origin, ...addressesOf(AUTHZEN_PATHS) }),
  ),
);
