import { v7 as newId } from 'uuid';
import type { Tenant } from '../access/actor';
import { loadAccount } from '../accounts/account';
import { findIdentity, link } from '../federation/identities';
import { examineInvitation, join } from '../tenants/joining';
import {
  abort,
  defineFlow,
  established,
  type FlowContext,
  onlyIf,
  proceed,
  type TaskStep,
} from './define';
import { restsOnTenant } from './state';
import { arrive, FROM_PROVIDER } from './steps/arrival';
import { firstArrival } from './steps/first-arrival';
import { forcedSteps, signInChecks } from './steps/sign-in-tail';
import { startSession } from './steps/start-session';
import { confirmWithoutFactor } from './steps/step-up';

const recogniseIdentity: TaskStep = {
  id: 'recognise-identity',
  async run(context) {
    const [arrival, { tx }] = [established(context, 'arrival'), context];
    const identity = await findIdentity(tx, arrival);
    const account = identity && (await loadAccount(tx, identity.userId));
    const [email, { tenant }] = [account?.email ?? arrival.email, arrival];
    if (!email) return abort('provider-no-email');
    if (tenant && !(await isExpected(context, tenant, email))) return abort('not-a-member');

    return proceed({
      ...{ email, tenant, proofs: ['provider'], isUnlinked: !account },
      ...(account && { userId: account.id, stamp: account.stamp }),
      ...(tenant && { confinedTo: { tenantId: tenant.id, identityId: identity?.id ?? newId() } }),
    });
  },
};

/** Or whoever runs a tenant's issuer could set the member's password, or accept terms for them. */
const confirmOwner = onlyIf(async (context) => {
  if (!restsOnTenant(context.state)) return false;
  for (const { when } of forcedSteps) if (await when?.(context)) return true;
  return false;
}, confirmWithoutFactor);

/** One step with the session's start, so that nothing is linked before every check has passed. */
const linkAndStart: TaskStep = {
  id: startSession.id,
  async run(context) {
    const [user, arrival, { tx, client, state }] = [
      await context.account(),
      established(context, 'arrival'),
      context,
    ];
    const [{ tenant }, { tenant: inviting }] = [arrival, state];
    if (inviting && !(await isMember(context, inviting, user.email))) {
      const invitation = { tenantId: inviting.id, email: user.email };
      const refusal = await join(tx, invitation, inviting, { user, client });
      if (refusal) return abort(tenant ? 'not-a-member' : refusal);
    }
    if (
      tenant &&
      !(await tx.tenantIssuer.count({ where: { tenantId: tenant.id, issuer: arrival.configured } }))
    )
      return abort('provider-gone');

    if (
      state.isUnlinked &&
      !(await link(tx, user, arrival, { client, id: state.confinedTo?.identityId }))
    )
      return abort('provider-taken');
    const { issuer, subject } = arrival;
    const { count } = await tx.identity.updateMany({
      where: { userId: user.id, issuer, subject, tenantId: tenant?.id ?? null },
      data: { lastUsedAt: new Date() },
    });
    return count > 0 ? startSession.run(context) : abort('provider-gone');
  },
};

export const providerSignIn = defineFlow(
  'provider',
  [
    arrive,
    recogniseIdentity,
    ...onlyIf(({ state }) => state.isUnlinked, firstArrival),
    ...signInChecks.flatMap((step) => (step === forcedSteps[0] ? [...confirmOwner, step] : step)),
    linkAndStart,
  ],
  FROM_PROVIDER,
);

async function isExpected(context: FlowContext, tenant: Tenant, email: string): Promise<boolean> {
  if (await isMember(context, tenant, email)) return true;
  return typeof (await examineInvitation(context.tx, { tenantId: tenant.id, email })) !== 'string';
}

async function isMember(
  { tx }: FlowContext,
  { id: tenantId }: Tenant,
  email: string,
): Promise<boolean> {
  return (
    (await tx.membership.count({ where: { tenantId, status: 'active', user: { email } } })) > 0
  );
}
