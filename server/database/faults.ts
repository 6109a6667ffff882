import { Prisma } from './generated/client';

// What went wrong with a statement, however Prisma wraps it.

export const POOL_EXHAUSTED = 'No database connection came free in time';
export const HUNG = 'The database did not answer in time';
export const TRANSACTION_ENDED = 'The transaction had already ended';

export function isDeadlock(error: unknown): boolean {
  return stateOf(error) === '40P01';
}

export function isDuplicate(error: unknown): boolean {
  return stateOf(error) === '23505';
}

export function isBrokenReference(error: unknown): boolean {
  return stateOf(error) === '23503' || stateOf(error) === '23001';
}

/** The connection was refused or broke. By now the database may well answer on another. */
export function isLostConnection(error: unknown): boolean {
  return signsOf(error).some((sign) => LOST_CONNECTION.has(sign));
}

/** The database was too busy, or something was locked for too long. The same work may succeed later. */
export function isOverloaded(error: unknown): boolean {
  return signsOf(error).some((sign) => OVERLOADED.has(sign));
}

export function isLockTimeout(error: unknown): boolean {
  return stateOf(error) === '55P03';
}

const OVERLOADED = new Set<unknown>([
  // The timeouts of a statement, a lock and an idle transaction; too many connections; a deadlock.
  ...['57014', '55P03', '25P03', '53300', '40P01'],
  // Prisma's code for a transaction that did not start or end in time.
  'P2028',
  POOL_EXHAUSTED,
  TRANSACTION_ENDED,
]);

const LOST_CONNECTION = new Set<unknown>([
  // PostgreSQL was told to end it, has crashed, or is starting or stopping.
  ...['57P01', '57P02', '57P03'],
  // The socket, in Node's words and in Prisma's. Node's fit any other service that is away, too.
  ...['ECONNREFUSED', 'ECONNRESET', 'EPIPE', 'DatabaseNotReachable', 'ConnectionClosed'],
  // The driver gives these no code.
  'Connection terminated unexpectedly',
  'Client has encountered a connection error and is not queryable',
  'Connection terminated due to connection timeout',
  'timeout exceeded when trying to connect',
  HUNG,
]);

/** The constraint's name, which by default holds those of its columns. */
export function constraintOf(error: unknown): string {
  return /constraint "([^"]+)"/.exec(causeOf(error)?.originalMessage ?? '')?.[1] ?? '';
}

type Cause = { kind?: string; originalCode?: string; originalMessage?: string };

function signsOf(error: unknown): unknown[] {
  if (!(error instanceof Error)) return [];
  return [stateOf(error), causeOf(error)?.kind, 'code' in error && error.code, error.message];
}

function stateOf(error: unknown): string | undefined {
  return causeOf(error)?.originalCode;
}

function causeOf(error: unknown): Cause | undefined {
  const driver =
    error instanceof Prisma.PrismaClientKnownRequestError ? error.meta?.driverAdapterError : error;
  return (driver as { cause?: Cause } | undefined)?.cause;
}
