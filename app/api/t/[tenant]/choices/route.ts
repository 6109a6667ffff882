import { choice, listOf } from '@/server/api-schemas/answers';
import { TAGS } from '@/server/api-schemas/tags';
import { choiceQuery, findChoices } from '@/server/console/labels';
import { operation } from '@/server/http/operation';
import { tenantRoute } from '@/server/http/route';

export const GET = tenantRoute(
  operation(
    {
      tag: TAGS.workspace,
      summary: 'What a picker offers',
      query: choiceQuery,
      isCheckedByService: true,
      gives: listOf(choice),
    },
    async ({ actor, query }) => ({ items: await findChoices(actor, query) }),
  ),
);
