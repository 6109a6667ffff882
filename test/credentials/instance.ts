// Another instance of the app, cut down to its orchestrator. It does what its parent sends.
import { connectRedis } from '@/server/database/redis';
import { credentialsOn, STORES } from './stores';

let [store, redis] = [];

function use({ store: name, redisUrl }) {
  redis?.disconnect();
  redis = redisUrl && connectRedis(redisUrl);
  store = STORES[name](redis);
}

const call = ({ policy, now, method, args }) =>
  credentialsOn(store, policy, () => now)[method](...args);

process.on('message', async ({ id, ...message }) => {
  try {
    process.send({ id, value: await (message.store ? use(message) : call(message)) });
  } catch (error) {
    process.send({ id, error: { code: error.code, message: error.message } });
  }
});
process.on('disconnect', () => process.exit());
process.send({ id: 'ready' });
