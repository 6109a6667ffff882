// Another instance of the app, cut down to its orchestrator. It does what its parent sends.
import { connectRedis } from '@/server/database/redis';
import { credentialsOn, STORES } from './stores';

const [name, redisUrl] = process.argv.slice(2);
const store = STORES[name](redisUrl && connectRedis(redisUrl));

process.on('message', async ({ id, policy, now, method, args }) => {
  try {
    process.send({ id, value: await credentialsOn(store, policy, () => now)[method](...args) });
  } catch (error) {
    process.send({ id, error: { code: error.code, message: error.message } });
  }
});
process.on('disconnect', () => process.exit());
process.send({ id: 'ready' });
