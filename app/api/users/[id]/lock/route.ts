import { unlockAccount } from '@/server/accounts/lockout';
import { noContent, userRoute } from '@/server/http/route';

export const DELETE = userRoute<{ id: string }>(async ({ caller, params }) => {
  await unlockAccount(caller, params.id);
  return noContent();
});
