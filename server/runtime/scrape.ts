import { collectDefaultMetrics, Gauge } from 'prom-client';
import { hashToken } from '../crypto/tokens';
import { db, lookupPool, pool } from '../database/client';
import { databaseAnswers } from '../database/health';
import { redisAnswers } from '../database/redis';
import { metrics } from '../metrics/registry';
import { Problem } from '../problem';
import { settings } from '../settings';
import { singleton } from '../singleton';

/** Made at the first scrape, so that an app which nobody watches does not time its own event loop. */
const gauges = singleton('gauges', () => {
  const { registry } = metrics();
  collectDefaultMetrics({ register: registry });
  const gauge = (name: string, help: string, ...labelNames: string[]): Gauge =>
    new Gauge({ name: `gatehouse_${name}`, help, labelNames, registers: [registry] });
  return {
    up: gauge('store_up', 'Whether a store answers this instance.', 'store'),
    waiting: gauge('connection_waiters', 'Queries that wait for a database connection.'),
    queued: gauge('queued_messages', 'Mail and texts not yet sent, by any instance.'),
  };
});

/** In Prometheus's text format. It also answers in an outage, which is when it is needed. */
export async function scrape(key = ''): Promise<{ text: string; contentType: string }> {
  const { metricsKey, credentialStore } = settings();
  // As hashes, so that the time it takes tells nothing of the key.
  if (!metricsKey || hashToken(key) !== hashToken(metricsKey))
    throw new Problem('unauthenticated', 'Set METRICS_KEY, and send it as Authorization: Bearer.');

  const { up, waiting, queued } = gauges();
  waiting.set(pool().shares.waiting + lookupPool().shares.waiting);
  const [hasDatabase, hasRedis] = await Promise.all([databaseAnswers(), redisAnswers()]);
  up.set({ store: 'postgres' }, Number(hasDatabase));
  if (credentialStore === 'redis') up.set({ store: 'redis' }, Number(hasRedis));
  if (hasDatabase)
    queued.set(await db().message.count({ where: { expiresAt: { gt: new Date() } } }));

  const { registry } = metrics();
  return { text: await registry.metrics(), contentType: registry.contentType };
}
