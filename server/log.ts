import { pino } from 'pino';
import { singleton } from './singleton';

const logger = singleton('logger', () => pino({ base: undefined }));

/** Logs the stack alone: a driver's other fields can hold rows and connection settings. */
export function logError(message: string, error: unknown): void {
  logger().error({ error: error instanceof Error ? error.stack : String(error) }, message);
}
