import { issueSession } from '../../credentials/issue';
import { abort, established, proceed, type Step, type TaskStep } from '../define';

const checkAccount: TaskStep = {
  id: 'check-account',
  async run(tx, context) {
    const id = established(context, 'userId');
    const isActive = (await tx.user.count({ where: { id, status: 'active' } })) > 0;
    return isActive ? proceed() : abort('account-disabled');
  },
};

const startSession: TaskStep = {
  id: 'start-session',
  async run(tx, context) {
    const userId = established(context, 'userId');
    return { kind: 'sign-in', issued: await issueSession(tx, { ...context, userId }) };
  },
};

/** Every way in ends with these steps, so that none can skip a check that another makes. */
export const signInTail: readonly Step[] = [checkAccount, startSession];
