import { z } from 'zod';
import { actionSearch } from '@/lib/authzen';
import { found } from '@/server/api-schemas/authzen';
import { searchActions } from '@/server/authzen/search';
import { authzenRoute } from '@/server/http/authzen';

export const POST = authzenRoute(searchActions, {
  summary: 'What they may do to it',
  body: actionSearch,
  gives: found(z.object({ name: z.string() })),
});
