import { forgetDevice } from '@/server/accounts/devices';
import { noContent, userRoute } from '@/server/http/route';

export const DELETE = userRoute<{ id: string }>(async ({ caller, params }) => {
  await forgetDevice(caller, params.id);
  return noContent();
});
