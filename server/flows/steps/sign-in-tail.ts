import { abort, proceed, type Step, type TaskStep } from '../define';
import { claimInbox, tellingOfClaim } from './claim-inbox';
import { askConsent } from './consent';
import { liftsLock, renewPassword } from './passwords';
import { requiredEnrolment } from './required';
import { assessRisk, passTrustedDevice } from './risk';
import { secondFactor } from './second-factor';
import { askWhichToEnd } from './session-limit';
import { startSession } from './start-session';

/** Loading the account refuses one that is disabled. */
const checkAccount: TaskStep = {
  id: 'check-account',
  async run(context) {
    const { lockedAt } = await context.account();
    return lockedAt && !(await liftsLock(context)) ? abort('account-locked') : proceed();
  },
};

/** Each of these changes the account. */
export const forcedSteps: readonly Step[] = [
  tellingOfClaim(renewPassword),
  ...requiredEnrolment,
  askConsent,
];

export const signInChecks: readonly Step[] = [
  checkAccount,
  assessRisk,
  passTrustedDevice,
  ...secondFactor,
  claimInbox,
  ...forcedSteps,
  askWhichToEnd,
];

/** Every way in ends with these steps, so that none can skip a check that another makes. */
export const signInTail: readonly Step[] = [...signInChecks, startSession];
