import { evaluationRequest, verdict } from '@/lib/authzen';
import { evaluate } from '@/server/authzen/evaluate';
import { authzenRoute } from '@/server/http/authzen';

export const POST = authzenRoute(evaluate, {
  summary: 'One decision',
  body: evaluationRequest,
  gives: verdict,
});
