import type { Transaction } from '../database/client';
import type { Letter } from '../delivery/message';
import { post } from '../delivery/queue';
import { type Account, provenInbox } from './account';

/** An address that nobody has proved may be a stranger's, so it gets nothing. */
export async function notify(tx: Transaction, account: Account, letter: Letter): Promise<void> {
  const to = provenInbox(account);
  if (to) await post(tx, { to, letter });
}
