import { openDefinition } from '@/server/console/history';
import { definitionKey } from '@/server/console/proposal';
import { readQuery } from '@/server/http/body';
import { tenantRoute } from '@/server/http/route';
import { parseInput } from '@/server/problem';

export const GET = tenantRoute(async ({ actor, request }) => {
  const { kind, id } = parseInput(definitionKey, readQuery(request));
  return Response.json(await openDefinition(actor, kind, id));
});
