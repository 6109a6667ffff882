import { Redis } from 'ioredis';
import { logError } from '../log';
import { settings } from '../settings';
import { singleton } from '../singleton';

export const TIMEOUT_MS = 2000;
const RETRY_MS = 250;

/** ioredis queues commands while it reconnects, and would send those too that have timed out. */
class PromptRedis extends Redis {
  override sendCommand(...sent: Parameters<Redis['sendCommand']>): unknown {
    const [command] = sent;
    return command.isSettled ? command.promise : super.sendCommand(...sent);
  }
}

/** It reconnects for as long as it takes. Meanwhile commands fail, and none is sent again later. */
export function connectRedis(url: string): Redis {
  const client = new PromptRedis(url, {
    connectTimeout: TIMEOUT_MS,
    commandTimeout: TIMEOUT_MS,
    socketTimeout: TIMEOUT_MS,
    retryStrategy: () => RETRY_MS,
    maxRetriesPerRequest: 0,
    autoResendUnfulfilledCommands: false,
    // After a failover, the same name leads to the new primary.
    reconnectOnError: ({ message }) => message.startsWith('READONLY'),
  });

  // One line an outage, not one a try.
  let isReported = false;
  client.on('ready', () => {
    isReported = false;
  });
  return client.on('error', (error) => {
    if (!isReported) logError('Redis does not answer', error);
    isReported = true;
  });
}

export const redis = singleton('redis', () => {
  const { redisUrl } = settings();
  if (!redisUrl) throw new Error('REDIS_URL is unset.');
  return connectRedis(redisUrl);
});

/** True also when the app keeps nothing there. */
export async function redisAnswers(): Promise<boolean> {
  if (settings().credentialStore !== 'redis') return true;
  return (
    (await redis()
      .ping()
      .catch(() => null)) === 'PONG'
  );
}
