import type { Method } from '@/lib/auth/factors';
import { findDevice } from '../../accounts/devices';
import { notify } from '../../accounts/notify';
import { recordEvent } from '../../audit/events';
import { riskySignIn } from '../../delivery/letters';
import { proceed, type TaskStep } from '../define';

export const assessRisk: TaskStep = {
  id: 'assess-risk',
  async run(context) {
    const risk = await context.policy('risk');
    if (!risk) return proceed();
    const [user, { tx, client }] = [await context.account(), context];
    await recordEvent(tx, { user, client }, 'sign-in.risky', { reason: risk });
    await notify(tx, user, riskySignIn(risk, client));
    return proceed({ risk });
  },
};

/** Risk outranks trust, and a recovery never skips the second factor. */
export const passTrustedDevice: TaskStep = {
  id: 'pass-trusted-device',
  when: ({ state, devices }) =>
    devices.trusted && !state.isVerified && !state.risk && !state.isRecovering,
  async run(context) {
    const [{ id }, policy, { tx, client, devices, state }] = [
      await context.account(),
      await context.policy('deviceTrust'),
      context,
    ];
    const device = policy && (await findDevice(tx, id, 'trusted', devices.trusted));
    if (!device) return proceed();
    if (policy.isBoundToAddress && (!client.address || device.address !== client.address))
      return proceed();

    await tx.device.updateMany({ where: { id: device.id }, data: { lastSeenAt: new Date() } });
    return proceed({
      isVerified: true,
      proofs: [...(state.proofs ?? []), 'trusted-device'],
      shownAt: { 'trusted-device': Date.now() },
      trustedBy: (device.method ?? undefined) as Method | undefined,
    });
  },
};
