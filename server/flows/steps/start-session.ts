import { authConfig } from '@/auth.config';
import type { DeviceTokens } from '@/lib/auth/flow';
import { safeNextPath } from '@/lib/auth/next-path';
import { recognise, trust } from '../../accounts/devices';
import { notify } from '../../accounts/notify';
import { beginningOf } from '../../accounts/sessions';
import { recordEvent } from '../../audit/events';
import { situationOf } from '../../config/policy';
import { credentials } from '../../credentials';
import type { Issued } from '../../credentials/issue';
import { takeNotice } from '../../credentials/notices';
import type { SessionRef } from '../../credentials/store';
import { newDevice } from '../../delivery/letters';
import { findIdentity } from '../../federation/identities';
import { identityBehind } from '../../federation/sessions';
import { Problem } from '../../problem';
import { Stopped } from '../context';
import { abort, established, type FlowContext, type TaskStep } from '../define';
import { carried, restsOnTenant } from '../state';
import { replacedSession } from './session-limit';

/** When and how the user signed in, which each renewal of their session passes on. */
type Origin = { beganAt?: number; identityId?: string };

export const startSession: TaskStep = {
  id: 'start-session',
  async run(context) {
    const [user, { tx }] = [await context.account(), context];
    // It may have been locked while the user sat at a form.
    if (user.lockedAt) return abort('account-locked');
    // A tenant's issuer leaves no trace on how the account signs in elsewhere.
    const isOwner = !restsOnTenant(context.state);
    const device = isOwner ? await rememberDevice(context) : {};
    if (isOwner) await noteVisit(context);
    await authConfig.hooks.onSignIn?.(situationOf({ ...(await context.situation()), user }));
    const isToBeTold = user.hasUntoldReuse && !context.state.confinedTo;
    const notice = isToBeTold ? await takeNotice(tx, user.id) : undefined;
    const next = safeNextPath(await context.policy('redirect'));
    const identity = context.state.arrival && (await findIdentity(tx, context.state.arrival));
    return {
      kind: 'sign-in',
      issued: await issue(context, replacedSession(context), { identityId: identity?.id }),
      next,
      device,
      notice,
    };
  },
};

/** For a signed-in user who has proved themselves again. A copy of their old token is then dead. */
export const renewSession: TaskStep = {
  id: 'renew-session',
  async run(context) {
    const { tx, client, devices, caller } = context;
    const { token: seen } = await recognise(
      tx,
      established(context, 'userId'),
      client,
      devices.seen,
    );
    const { next } = await context.situation();
    const old = caller?.session;
    const origin = old && { beganAt: beginningOf(old), identityId: await identityBehind(tx, old) };
    return {
      kind: 'sign-in',
      issued: await issue(context, old, origin),
      next,
      device: { seen },
    };
  },
};

/** By default a program keeps its tokens, since it may have shared them between processes. */
export const renewCookie: TaskStep = {
  ...renewSession,
  when: async (context) =>
    context.transport === 'cookie' || (await context.policy('stepUp')).renewsTokens,
};

async function issue(
  context: FlowContext,
  replaces: SessionRef | undefined,
  { beganAt, identityId }: Origin = {},
): Promise<Issued> {
  const { flow, transport, client, state, tx } = context;
  const [userId, limit] = [established(context, 'userId'), await context.policy('sessionLimit')];
  try {
    return await credentials().issue(
      {
        userId,
        transport,
        client,
        replaces,
        limit,
        claims: { flow, ...carried(state), beganAt },
        metadata: { identityId },
      },
      tx,
    );
  } catch (error) {
    const isFull = error instanceof Problem && error.code === 'session_limit_reached';
    throw isFull ? new Stopped(abort('session-limit')) : error;
  }
}

async function rememberDevice(context: FlowContext): Promise<DeviceTokens> {
  const [user, { tx, client, devices, state }] = [await context.account(), context];
  const { token: seen, isNew } = await recognise(tx, user.id, client, devices.seen);
  // A risky sign-in and a recovery have sent notices of their own.
  const isNews = isNew && user.firstSignInAt && !state.risk && !state.isRecovering;
  if (isNews && (await context.policy('notifiesOfNewDevice')))
    await notify(tx, user, newDevice(client));

  const policy = state.trustsDevice && (await context.policy('deviceTrust'));
  if (!policy) return { seen };
  await recordEvent(tx, { user, client }, 'device.trusted', {});
  const terms = { lifetime: policy.lifetime, method: state.factors?.[0], held: devices.trusted };
  return { seen, trusted: await trust(tx, user.id, client, terms) };
}

async function noteVisit({ tx, client: { place }, account }: FlowContext): Promise<void> {
  const { id, firstSignInAt } = await account();
  if (firstSignInAt && !place) return;
  const data = {
    firstSignInAt: firstSignInAt ?? new Date(),
    lastVisit: place && { ...place, at: Date.now() },
  };
  await tx.user.updateMany({ where: { id }, data });
}
