import type { Policy } from '@/lib/auth/policy';
import { type Account, loadAccount } from '../accounts/account';
import { policyFor, situationOf } from '../config/policy';
import type { Situation } from '../config/situation';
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
import type { FlowState } from './state';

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
      policy: async (name) => tightened(name, await policyFor(name, await situation()), state),
    };
  };
}

/** A tenant can ask for more than the app's own policy does, and never for less. */
function tightened<Name extends keyof Policy>(
  name: Name,
  policy: Policy[Name],
  { demandedKinds }: FlowState,
): Policy[Name] {
  if (name !== 'mfa' || !demandedKinds) return policy;
  const mfa = policy as Policy['mfa'];
  const kinds = mfa.kinds.filter((kind) => demandedKinds.includes(kind));
  return Object.assign({}, policy, { isRequired: true, kinds });
}
