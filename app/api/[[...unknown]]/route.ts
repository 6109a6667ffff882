import { operation } from '@/server/http/operation';
import { publicRoute } from '@/server/http/route';
import { Problem } from '@/server/problem';

const unknown = publicRoute(
  operation({ summary: 'Any other path', isListed: false }, () => {
    throw new Problem('not_found', 'There is no such route.');
  }),
);

export { unknown as DELETE, unknown as GET, unknown as PATCH, unknown as POST, unknown as PUT };
