import { tool } from '../bootstrap/children.js';
import { playwright, provideBrowser } from '../browser';
import { buildIfChanged } from '../launch/build';
import { hasRedis } from '../redis';

const vitest = tool('Vitest', 'vitest/vitest.mjs');

export default async function test(): Promise<void> {
  const skipsRedis = !hasRedis();
  await vitest(['run'], { show: true, env: { NODE_ENV: 'test' } });

  const browser = await provideBrowser();
  await buildIfChanged();
  await playwright(['test'], { show: true, env: { ...browser, E2E_BUILD_AHEAD: '1' } });

  if (skipsRedis) console.log('Skipped the Redis tests. Put redis-server on PATH to run them.');
}
