import { type Account, loadAccount } from '../accounts/account';
import { policyFor, situationOf } from '../config/policy';
import type { Situation } from '../config/types';
import { db, type Transaction } from '../database/client';
import {
  type Abort,
  abort,
  established,
  type FlowContext,
  type Retry,
  type Sender,
} from './define';
import type { Run } from './runs';

/** Thrown, so that the transaction undoes what earlier steps wrote. */
export class Stopped extends Error {
  constructor(readonly result: Abort | Retry) {
    super(result.kind);
  }
}

/** Makes each step's context as the run moves on. They share the account, until a step changes it. */
export function contexts(sender: Sender, tx: Transaction = db()): (run: Run) => FlowContext {
  let known: Account | null = null;

  async function accountOf(run: Run): Promise<Account> {
    const [id, stamp] = [established(run, 'userId'), established(run, 'stamp')];
    if (known?.id !== id || known.stamp !== stamp) {
      known = await loadAccount(tx, id, { hold: tx !== db() });
    }
    if (known?.status === 'disabled') throw new Stopped(abort('account-disabled'));
    if (known?.stamp !== stamp) throw new Stopped(abort('account-changed'));
    return known;
  }

  return (run) => {
    const { id: runId, flow, transport, given, state } = run;
    async function situation(): Promise<Situation> {
      const user = state.userId === undefined ? undefined : await accountOf(run);
      const [lastVisit, next] = [user?.lastVisit ?? undefined, state.next ?? run.next];
      return situationOf({
        flow,
        user,
        tenant: state.tenant,
        client: sender.client,
        lastVisit,
        next,
        tx,
      });
    }
    return {
      ...{ ...sender, runId, flow, transport, given, state, tx, situation },
      devices: run.devices ?? sender.devices ?? {},
      isFresh: run.isFresh,
      account: () => accountOf(run),
      policy: async (name) => policyFor(name, await situation()),
    };
  };
}
