import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { RouteFiles } from '@/server/openapi/route-files';
import { ROOT } from '../bootstrap/checkout.js';

/** A product's route may be anywhere, but it takes `operation` from the public API. */
const DECLARES_WITH_INTERNALS = /from '@\/server\/http\/(operation|admin|authzen|oauth)'/;

/** Loads Gatehouse's own route files, and none of the product's. */
export async function builtInRouteFiles(): Promise<RouteFiles> {
  const files = readdirSync(join(ROOT, 'app'), { recursive: true, encoding: 'utf8' })
    .map((file) => `app/${file.replaceAll(sep, '/')}`)
    .filter((file) => file.endsWith('/route.ts'))
    .filter((file) => DECLARES_WITH_INTERNALS.test(readFileSync(join(ROOT, file), 'utf8')));
  const loaded = files
    .sort()
    .map(async (file) => [file, await import(pathToFileURL(join(ROOT, file)).href)]);
  return Object.fromEntries(await Promise.all(loaded));
}
