import { playwright, provideBrowser } from '@/scripts/browser';

/** It runs under Playwright, since it shares the fault suite's servers and load. */
export async function benchSoak(): Promise<string[]> {
  const env = { ...(await provideBrowser()), SOAK: '1', REQUIRE_SERVERS: '1' };
  return playwright(['test', 'soak.spec'], { show: true, env }).then(
    () => [],
    () => ['the soak'],
  );
}
