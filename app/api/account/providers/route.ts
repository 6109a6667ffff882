import { identity, listOf } from '@/server/api-schemas/answers';
import { TAGS } from '@/server/api-schemas/tags';
import { listIdentities } from '@/server/federation/identities';
import { operation } from '@/server/http/operation';
import { userRoute } from '@/server/http/route';

export const GET = userRoute(
  operation(
    { tag: TAGS.account, summary: 'Linked providers', gives: listOf(identity) },
    async ({ caller }) => ({ items: await listIdentities(caller) }),
  ),
);
