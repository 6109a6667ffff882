import { spawnSync } from 'node:child_process';
import { Failure } from './bootstrap/lifetime.js';

/** Whether tests can start a Redis of their own. With `REQUIRE_REDIS` set, they must be able to. */
export function hasRedis(): boolean {
  const isFound = spawnSync('redis-server', ['--version']).status === 0;
  if (!isFound && process.env.REQUIRE_REDIS) {
    throw new Failure('REQUIRE_REDIS is set, and redis-server is not on PATH. Install it.');
  }
  return isFound;
}
