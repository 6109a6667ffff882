import { once } from 'node:events';
import { get } from 'node:http';
import { json } from 'node:stream/consumers';

/** Waits until shared-apps.ts serves that app, and gives the variables that lead to it. */
export async function sharedApp(product, variant = '') {
  const asking = get(`${process.env.E2E_APPS}${product}/${variant}`, { agent: false });
  const [response] = await once(asking, 'response');
  return json(response);
}
