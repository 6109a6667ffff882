import { z } from 'zod';
import { evaluationRequest, evaluationsRequest, MAX_EVALUATIONS, verdict } from '@/lib/authzen';
import { evaluateMany } from '@/server/authzen/evaluate';
import { authzenRoute } from '@/server/http/authzen';

const parts = evaluationRequest.partial();

export const POST = authzenRoute(evaluateMany, {
  summary: 'Many decisions',
  body: evaluationsRequest.extend({
    ...parts.shape,
    evaluations: z.array(parts).max(MAX_EVALUATIONS).optional(),
  }),
  gives: z.union([z.object({ evaluations: z.array(verdict) }), verdict]),
});
