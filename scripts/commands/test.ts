import { tool } from '../bootstrap/children.js';
import { playwright, provideBrowser } from '../browser';
import { buildIfChanged } from '../launch/build';

const vitest = tool('Vitest', 'vitest/vitest.mjs');

export default async function test(): Promise<void> {
  await vitest(['run'], { show: true, env: { NODE_ENV: 'test' } });

  const browser = await provideBrowser();
  await buildIfChanged();
  await playwright(['test'], { show: true, env: browser });
}
