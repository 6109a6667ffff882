import { Prisma } from './generated/client';

// What PostgreSQL refused, however Prisma wraps it.

export function isDeadlock(error: unknown): boolean {
  return stateOf(error) === '40P01';
}

export function isDuplicate(error: unknown): boolean {
  return stateOf(error) === '23505';
}

export function isBrokenReference(error: unknown): boolean {
  return stateOf(error) === '23503' || stateOf(error) === '23001';
}

/** The constraint's name, which by default holds those of its columns. */
export function constraintOf(error: unknown): string {
  return /constraint "([^"]+)"/.exec(causeOf(error)?.originalMessage ?? '')?.[1] ?? '';
}

type Cause = { originalCode?: string; originalMessage?: string };

function stateOf(error: unknown): string | undefined {
  return causeOf(error)?.originalCode;
}

function causeOf(error: unknown): Cause | undefined {
  const driver =
    error instanceof Prisma.PrismaClientKnownRequestError ? error.meta?.driverAdapterError : error;
  return (driver as { cause?: Cause } | undefined)?.cause;
}
