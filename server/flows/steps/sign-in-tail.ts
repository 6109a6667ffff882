import { takeNotice } from '../../accounts/notices';
import { credentials } from '../../credentials';
import { Problem } from '../../problem';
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
    const { flow, transport, client, session } = context;
    const replaces = transport === 'cookie' ? session : undefined;
    try {
      const signIn = { userId, transport, client, replaces, claims: { flow } };
      const issued = await credentials().issue(signIn, tx);
      return { kind: 'sign-in', issued, notice: await takeNotice(tx, userId) };
    } catch (error) {
      const isFull = error instanceof Problem && error.code === 'session_limit_reached';
      if (isFull) return abort('session-limit');
      throw error;
    }
  },
};

/** Every way in ends with these steps, so that none can skip a check that another makes. */
export const signInTail: readonly Step[] = [checkAccount, startSession];
