import { PrismaPg } from '@prisma/adapter-pg';
import { TRANSACTION_ENDED } from './faults';

type Connected = Awaited<ReturnType<PrismaPg['connect']>>;
type Open = Awaited<ReturnType<Connected['startTransaction']>>;
type Statement = Parameters<Open['executeRaw']>[0];

const PROBE: Statement = { sql: 'SELECT', args: [], argTypes: [] };

/** Prisma's adapter, with transactions that are stored whole or fail. */
export class WholeTransactions extends PrismaPg {
  override async connect(): Promise<Connected> {
    const adapter = await super.connect();
    const start = adapter.startTransaction.bind(adapter);
    adapter.startTransaction = (isolation) => start(isolation).then(guard);
    return adapter;
  }
}

function guard(open: Open): Open {
  const [query, execute] = [open.queryRaw.bind(open), open.executeRaw.bind(open)];
  let [isEnded, hasFailed] = [false, false];

  async function run<Result>(
    statement: Statement,
    send: (statement: Statement) => Promise<Result>,
  ): Promise<Result> {
    // When time is up Prisma rolls back, but a nested write goes on, and would commit by itself.
    if (isEnded) throw new Error(TRANSACTION_ENDED);
    isEnded = statement.sql === 'COMMIT' || statement.sql === 'ROLLBACK';
    // After an error that the work caught, PostgreSQL would answer COMMIT by quietly rolling back.
    if (hasFailed && statement.sql === 'COMMIT') await execute(PROBE);
    try {
      return await send(statement);
    } catch (error) {
      hasFailed = true;
      throw error;
    }
  }

  open.queryRaw = (statement) => run(statement, query);
  open.executeRaw = (statement) => run(statement, execute);
  return open;
}
