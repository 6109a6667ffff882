import { subjectSearch } from '@/lib/authzen';
import { entity, found } from '@/server/api-schemas/authzen';
import { searchSubjects } from '@/server/authzen/search';
import { authzenRoute } from '@/server/http/authzen';

export const POST = authzenRoute(searchSubjects, {
  summary: 'Who may do this',
  body: subjectSearch,
  gives: found(entity),
});
