import { resourceSearch } from '@/lib/authzen';
import { entity, found } from '@/server/api-schemas/authzen';
import { searchResources } from '@/server/authzen/search';
import { authzenRoute } from '@/server/http/authzen';

export const POST = authzenRoute(searchResources, {
  summary: 'To which records',
  body: resourceSearch,
  gives: found(entity),
});
