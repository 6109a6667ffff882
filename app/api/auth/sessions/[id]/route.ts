import { endSession } from '@/server/accounts/sessions';
import { noContent, userRoute } from '@/server/http/route';

export const DELETE = userRoute<{ id: string }>(async ({ caller, params }) => {
  await endSession(caller, params.id);
  return noContent();
});
