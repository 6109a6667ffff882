/** The folders and files of server/, lowest first. Each may import only from those before it. */
export const LAYERS = [
  // What everything builds on
  ...['product', 'singleton', 'one-at-a-time', 'problem', 'log', 'client', 'agreement', 'files'],
  ...['settings', 'client-address', 'crypto', 'versions', 'metrics', 'database', 'give-way'],
  ...['index-order', 'health', 'features', 'rate-limits', 'audit', 'delivery'],
  // Who someone is, and what they may do
  ...['credentials', 'caller', 'idempotency', 'config', 'access', 'accounts', 'factors'],
  ...['tenants', 'api-keys', 'federation'],
  // Services
  ...['self-service', 'console', 'audit-log', 'authzen', 'platform', 'flows', 'oauth'],
  ...['definition', 'sweep'],
  // HTTP
  ...['api-schemas', 'admin', 'http', 'openapi', 'runtime'],
];

/** The folder or file of server/ that a path is in, whether or not it is a layer. */
export function partOfServer(path: string): string | undefined {
  return /^server\/([^/.]+)/.exec(path)?.[1];
}
